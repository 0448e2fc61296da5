// A quarter of a hollow shaft in a hub, in mm, on meshes that do not match.  gmsh -2 shrink_fit.geo
// shrink_fit_fine.msh is from  gmsh -2 shrink_fit.geo -setnumber fineness 2 -o shrink_fit_fine.msh
DefineConstant[ fineness = 1 ];
Geometry.AutoCoherence = 0;
inner[] = {8, 20}; outer[] = {20, 40}; around[] = {24 * fineness, 18 * fineness - 1};
Point(100) = {0, 0, 0};
For b In {0:1}
  k = 10 * b;
  Point(k + 1) = {inner[b], 0, 0}; Point(k + 2) = {outer[b], 0, 0};
  Point(k + 3) = {0, outer[b], 0}; Point(k + 4) = {0, inner[b], 0};
  Line(k + 1) = {k + 1, k + 2}; Circle(k + 2) = {k + 2, 100, k + 3};
  Line(k + 3) = {k + 3, k + 4}; Circle(k + 4) = {k + 4, 100, k + 1};
  Curve Loop(b + 1) = {k + 1 : k + 4};
  Plane Surface(b + 1) = {b + 1};
  Transfinite Curve{k + 1, k + 3} = 13;
  Transfinite Curve{k + 2, k + 4} = around[b] + 1;
EndFor
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Physical Surface("shaft") = {1};
Physical Surface("hub") = {2};
Physical Curve("shaft_face") = {2};
Physical Curve("bore") = {14};
Physical Curve("on_x_axis") = {1, 11};
Physical Curve("on_y_axis") = {3, 13};
