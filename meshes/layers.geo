// A dipping layer of clay between two of sand.    gmsh -2 layers.geo
left[] = {0, 0.3, 0.5, 1};
right[] = {0, 0.5, 0.7, 1};
For k In {0:3}
  Point(1 + k) = {0, left[k], 0, 0.2};
  Point(5 + k) = {2, right[k], 0, 0.2};
  Line(1 + k) = {1 + k, 5 + k};
EndFor
For k In {0:2}
  Line(5 + k) = {1 + k, 2 + k};
  Line(8 + k) = {5 + k, 6 + k};
  Curve Loop(1 + k) = {1 + k, 8 + k, -(2 + k), -(5 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Physical Curve("bottom") = {1};
Physical Curve("top") = {4};
Physical Curve("left") = {5:7};
Physical Curve("right") = {8:10};
Physical Surface("sand") = {1, 3};
Physical Surface("clay") = {2};
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.Smoothing = 20;
