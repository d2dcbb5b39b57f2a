# A linear model's fit to the made-up measurements in lasso.csv, against the ℓ₁ norm
# of its coefficients. The front is the lasso's regularisation path: on the way from
# the least-squares fit to the empty model, one coefficient after another becomes exactly 0.
#
#   mprpbench front Lasso --config configs/lasso.yaml
#   mprpbench solve Lasso --config configs/lasso.yaml --x0 1,0,0,0,0,0,0,0
out: results/lasso
problems:
  - name: Lasso
    variables: [dose, temperature, time, pressure, stirring, acidity, humidity, age]
    box: [-3, 3]
    let:
      A: {csv: lasso.csv, columns: [dose, temperature, time, pressure, stirring, acidity, humidity, age]}
      y: {csv: lasso.csv, columns: [yield]}
    labels: [mean squared error, l1 norm]
    objectives:
      - sum(r, 1, len(y), (sum(j, 1, n, A[r][j]*x[j]) - y[r])^2) / len(y)
      - 0 # the second objective is its ℓ₁ term alone
    l1: [{weight: 0}, {weight: 1}]
