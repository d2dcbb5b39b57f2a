# Markowitz's trade-off between risk and return, for four assets with made-up
# figures. The weights are never negative, and sum to 1.
#
#   mprpbench front Portfolio --config configs/portfolio.yaml
out: results/portfolio
problems:
  - name: Portfolio
    variables: [cash, bonds, property, shares]
    bounds: [0, 1]
    labels: [risk, return]
    maximize: [return]
    let:
      mean: [3, 5, 8, 12] # per cent a year
      covariance:
        - [9, 3, 2, -4]
        - [3, 49, 21, 14]
        - [2, 21, 225, 110]
        - [-4, 14, 110, 625]
    objectives:
      - sqrt(sum(i, 1, n, sum(j, 1, n, covariance[i][j] * x[i] * x[j])))
      - sum(i, 1, n, mean[i] * x[i])
    constraints:
      - sum(i, 1, n, x[i]) == 1
