// Two rings of 8-node quadrilaterals, whose faces do not match.
SetFactory("OpenCASCADE");
Rectangle(1) = {2, 0, 0, 6, 2}; Rectangle(2) = {2, 2, 0, 6, 2};
Transfinite Curve{:} = 2; Transfinite Curve{1, 3} = 3; Transfinite Curve{5, 7} = 4;
Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("lower") = 1; Physical Surface("upper") = 2;
Physical Curve("bottom") = 1; Physical Curve("lower_face") = 3;
Physical Curve("upper_face") = 5; Physical Curve("top") = 7;
Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;
