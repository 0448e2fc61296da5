// Two squares of 10 in first-order triangles, with the groups of meshes/two_blocks.geo.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, -10, 0, 10, 10}; Rectangle(2) = {0, 0, 0, 10, 10};
Transfinite Curve{:} = 3; Transfinite Surface{:};
Physical Surface("lower") = 1; Physical Surface("upper") = 2;
Physical Curve("bottom") = 1; Physical Curve("top") = 7;
Physical Curve("lower_face") = 3; Physical Curve("upper_face") = 5;
