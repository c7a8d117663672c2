// The backward-facing step, in unstructured quadrilaterals.    gmsh -2 step.geo
size = 0.4;
Point(1) = {-1, 0, 0, size}; Point(2) = {0, 0, 0, size / 2}; Point(3) = {0, -1, 0, size};
Point(4) = {5, -1, 0, size}; Point(5) = {5, 1, 0, size};     Point(6) = {-1, 1, 0, size};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {4};
Physical Curve("walls") = {1, 2, 3, 5};
Physical Surface("fluid") = {1};
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.Smoothing = 20;
