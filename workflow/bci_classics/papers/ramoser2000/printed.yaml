table1:
  - [subject, referential_all, referential_motor18, referential_c3c4, bipolar_all, small_laplacian_all,
     large_laplacian_all, large_laplacian_c3c4, car_all, car_motor18]
  - [S1, 92.1, 91.0, 78.8, 92.7, 92.3, 91.1, 87.4, 91.5, 90.8]
  - [S2, 89.0, 90.4, 80.4, 88.2, 89.9, 88.4, 78.6, 89.4, 90.8]
  - [S3, 99.7, 95.0, 65.0, 97.7, 98.0, 95.0, 93.0, 98.3, 95.0]
