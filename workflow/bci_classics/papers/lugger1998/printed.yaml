table1:
  - [subject, n_trials, aar_dim, aar_error_lda, aar_error_lvq3, band_dim, band_error_lda, band_error_lvq3]
  - [S1, 589, 12, 16.92, 22.69, 16, 14.15, 18.00]
  - [S2, 633, 12, 24.96, 29.02, 16, 22.06, 21.22]
  - [S3, 633, 12, 28.01, 29.01, 16, 22.01, 24.17]
table2:
  - [subject, selection, aar_attributes, aar_dim, aar_variance, aar_error_lda, aar_error_lvq3,
     band_attributes, band_dim, band_variance, band_error_lda, band_error_lvq3]
  - [S1, variance, "PC 1", 1, 98.78, 52.12, 50.09, "PC 1-7", 7, 95.46, 19.01, 18.68]
  - [S2, variance, "PC 1-3", 3, 95.80, 49.87, 47.76, "PC 1-6", 6, 96.68, 22.12, 20.69]
  - [S3, variance, "PC 1", 1, 98.63, 52.08, 49.08, "PC 1-13", 13, 95.08, 22.01, 25.17]
  - [S1, angle, "PC 4-7, 11-12", 6, 0.31, 17.65, 17.83, "PC 1-2, 9-11, 13-16", 9, 57.72, 15.22, 18.90]
  - [S2, angle, "PC 4-9, 11-12", 8, 3.99, 24.49, 32.44, "PC 2, 6-7, 9-16", 11, 38.60, 21.91, 21.59]
  # Our copy shows only the end of S3's AAR range; eight dimensions up to 12 make it 5-12.
  - [S3, angle, "PC 5-12", 8, 0.28, 27.07, 29.75, "PC 2-4, 6-7, 9-10, 14", 8, 45.13, 21.33, 25.07]
correlations:
  - [subject, aar_r, band_r]
  - [S1, 0.97, 0.49]
  - [S2, 0.98, 0.41]
  - [S3, 0.93, 0.86]
# Table 2 gives the AAR shares of S1 and S3. For S2, and for BAND, the text gives 74% or more, and 35 to 40%.
first_components:
  - [subject, aar_variance, band_variance]
  - [S1, 98.78, 37.5]
  - [S2, 74, 37.5]
  - [S3, 98.63, 37.5]
