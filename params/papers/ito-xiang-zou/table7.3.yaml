title: "Ito–Xiang–Zou, Table 7.3: iterations for the Toeplitz problem"
base: table7.3.prm
names:
  n: Problem/Size
  inverse: Solver/Velocity inverse
  θ: Solver/Theta
rows: [θ]
columns: [n, inverse]
cases:
  - {n: 800, inverse: jacobi, θ: 0.05, printed: 263, reference: 263}
  - {n: 800, inverse: jacobi, θ: 0.1, printed: 206, reference: 206}
  - {n: 800, inverse: jacobi, θ: 0.5, printed: 171, reference: 171}
  - {n: 800, inverse: jacobi, θ: 0.9, printed: 183, reference: 183}
  - {n: 800, inverse: direct, θ: 0.05, printed: 263, reference: 263}
  - {n: 800, inverse: direct, θ: 0.1, printed: 129, reference: 129}
  - {n: 800, inverse: direct, θ: 0.5, printed: 21, reference: 21}
  - {n: 800, inverse: direct, θ: 0.9, printed: 7, reference: 7}
  - {n: 1600, inverse: jacobi, θ: 0.05, printed: 263, reference: 263}
  - {n: 1600, inverse: jacobi, θ: 0.1, printed: 129, reference: 129}
  - {n: 1600, inverse: jacobi, θ: 0.5, printed: 150, reference: 150}
  - {n: 1600, inverse: jacobi, θ: 0.9, printed: 143, reference: 143}
  - {n: 1600, inverse: direct, θ: 0.05, printed: 263, reference: 263}
  - {n: 1600, inverse: direct, θ: 0.1, printed: 129, reference: 129}
  - {n: 1600, inverse: direct, θ: 0.5, printed: 21, reference: 21}
  - {n: 1600, inverse: direct, θ: 0.9, printed: 7, reference: 7}
