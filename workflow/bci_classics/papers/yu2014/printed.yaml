# The paper lists aw before av, as here, and may have swapped the two.
table1:
  - [subject, none, car, laplacian, csp]
  - [aa, 60.36, 72.32, 59.47, 57.58]
  - [al, 87.39, 87.94, 91.53, 77.39]
  - [aw, 60.73, 61.07, 59.85, 55.30]
  - [av, 75.04, 80.24, 76.26, 70.31]
  - [ay, 78.26, 80.13, 68.30, 63.21]
table2:
  - [subject, none, car, laplacian, csp]
  - [aa, 54.64, 56.01, 57.19, 61.23]
  - [al, 72.85, 86.62, 92.60, 90.30]
  - [aw, 53.27, 63.93, 54.22, 56.33]
  - [av, 62.12, 72.10, 72.54, 79.43]
  - [ay, 68.70, 84.38, 70.98, 71.36]
table3:
  - [subject, none, car, laplacian, csp]
  - [aa, 60.70, 63.37, 55.96, 60.61]
  - [al, 83.27, 86.17, 92.59, 88.59]
  - [aw, 61.33, 64.27, 56.58, 53.33]
  - [av, 73.82, 78.13, 73.15, 76.07]
  - [ay, 79.20, 82.20, 69.72, 68.00]
feature_counts:
  - [subject, none, variance, loo]
  - [mean, 118, 17.86, 35.35]
