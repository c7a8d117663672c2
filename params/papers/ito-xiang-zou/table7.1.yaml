title: "Ito–Xiang–Zou, Table 7.1: iterations for elasticity"
base: table7.1.prm
names:
  n: Mesh/Cells
  inverse: Solver/Velocity inverse
  θ: Solver/Theta
rows: []
columns: [inverse, n, θ]
cases:
  - {n: 20, inverse: jacobi, θ: 0.03, printed: 659, reference: 659}
  - {n: 20, inverse: jacobi, θ: 0.1, printed: 737, reference: 737}
  - {n: 20, inverse: jacobi, θ: 0.5, printed: 906, reference: 906}
  - {n: 20, inverse: jacobi, θ: 1, printed: 1074, reference: 1024,
     note: "jacobi, θ = 1: its three neighbours are exact, so 1074 may be a misprint of 1024."}
  - {n: 20, inverse: ic0, θ: 1, printed: 95, reference: 94,
     note: "ic0, n = 20: pass 94 ends only 1.5% under the tolerance."}
  - {n: 50, inverse: ic0, θ: 1, printed: 752, reference: 752}
  - {n: 50, inverse: ic0, θ: 0.1, printed: 463, reference: 463}
  - {n: 50, inverse: ic0, θ: 0.05, printed: 434, reference: 434}
  - {n: 20, inverse: cholinc, θ: 1, printed: 11, reference: 17,
     note: "cholinc, n = 20: our 17 is printed one column to the right."}
  - {n: 50, inverse: cholinc, θ: 1, printed: 17, reference: 28,
     note: "cholinc, n = 50: Table 7.4 prints 30 for the nearby case b = 2."}
  - {n: 100, inverse: cholinc, θ: 1, printed: 61, reference: 62,
     note: "cholinc, n = 100: one pass more than printed, unexplained."}
  - {n: 200, inverse: cholinc, θ: 0.1, printed: 152, reference: 211,
     note: "cholinc, n = 200: θ = 0.2 in place of the printed 0.1 comes near, with 150."}
  - {n: 200, inverse: direct, θ: 1, printed: 5, reference: 5}
