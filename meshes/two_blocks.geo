// Two square blocks of 10 mm, in micrometres.  gmsh -2 two_blocks.geo [-setnumber cells 64]
DefineConstant[ cells = 1 ];       // along the joint
DefineConstant[ layers = cells ];  // through each block
Geometry.AutoCoherence = 0;        // the two faces keep their own nodes
side = 10000;
For b In {0:1}
  k = 10 * b;
  Point(k + 1) = {0, (b - 1) * side, 0};
  Point(k + 2) = {side, (b - 1) * side, 0};
  Point(k + 3) = {side, b * side, 0};
  Point(k + 4) = {0, b * side, 0};
  For e In {1:4}
    Line(k + e) = {k + e, k + e % 4 + 1};
  EndFor
  Curve Loop(b + 1) = {k + 1 : k + 4};
  Plane Surface(b + 1) = {b + 1};
  Transfinite Curve{k + 1, k + 3} = cells + 1;
  Transfinite Curve{k + 2, k + 4} = layers + 1;
EndFor
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Physical Surface("lower") = {1};
Physical Surface("upper") = {2};
Physical Curve("bottom") = {1};
Physical Curve("lower_face") = {3};
Physical Curve("upper_face") = {11};
Physical Curve("top") = {13};
Physical Point("lower_corner") = {4};
Physical Point("upper_corner") = {14};
