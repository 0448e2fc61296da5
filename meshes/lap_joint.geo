// Half of a single-bolt lap joint, in mm: two 4 mm plates that overlap by 36, with a 9 mm hole and
// 16 mm washers.  gmsh -3 lap_joint.geo [-setnumber fineness 2]
DefineConstant[ fineness = 1 ];
// The upper plate is drawn 1 mm too high, so that Gmsh does not fuse the two, and lowered at the end.
half = 18; hole = 4.5; washer = 8; thickness = 4; tail = 40;
For b In {0:1}
  k = 1000 * b; s = 2 * b - 1;  // the lower plate runs to -x and the upper to +x
  Point(k + 50) = {0, 0, b};
  // Three rings of four points: the hole, the washer's rim and the overlap's edge.
  x[] = {1, 1, -1, -1}; y[] = {0, 1, 1, 0};
  For i In {0:3}
    r = Hypot(x[i], y[i]);
    Point(k + 1 + i) = {s * hole * x[i] / r, hole * y[i] / r, b};
    Point(k + 11 + i) = {s * washer * x[i] / r, washer * y[i] / r, b};
    Point(k + 21 + i) = {s * half * x[i], half * y[i], b};
    Line(k + 31 + i) = {k + 1 + i, k + 11 + i};
    Line(k + 41 + i) = {k + 11 + i, k + 21 + i};
  EndFor
  For i In {0:2}
    Circle(k + 1 + i) = {k + 1 + i, k + 50, k + 2 + i};
    Circle(k + 11 + i) = {k + 11 + i, k + 50, k + 12 + i};
    Line(k + 21 + i) = {k + 21 + i, k + 22 + i};
    Curve Loop(k + 1 + i) = {k + 31 + i, k + 11 + i, -(k + 32 + i), -(k + 1 + i)};
    Curve Loop(k + 4 + i) = {k + 41 + i, k + 21 + i, -(k + 42 + i), -(k + 11 + i)};
    Transfinite Curve{k + 1 + i, k + 11 + i, k + 21 + i} = (i == 1 ? 12 : 6) * fineness + 1;
  EndFor
  Point(k + 61) = {s * tail, 0, b}; Point(k + 62) = {s * tail, half, b};
  Line(k + 61) = {k + 21, k + 61}; Line(k + 62) = {k + 61, k + 62}; Line(k + 63) = {k + 62, k + 22};
  Curve Loop(k + 7) = {k + 61 : k + 63, -(k + 21)};
  Transfinite Curve{k + 61 : k + 63} = 6 * fineness + 1;
  Transfinite Curve{k + 31 : k + 34} = 3 * fineness + 1;
  Transfinite Curve{k + 41 : k + 44} = 8 * fineness + 1 Using Progression 1.1 ^ (1 / fineness);
  For i In {1:7}
    Plane Surface(k + i) = {k + i};
  EndFor
  Transfinite Surface{k + 1 : k + 7};
  Recombine Surface{k + 1 : k + 7};
EndFor
For b In {0:1}
  k = 1000 * b; s = 2 * b - 1;
  solid~{b}[] = {}; seat~{b}[] = {};
  For i In {1:7}
    e[] = Extrude {0, 0, s * thickness} { Surface{k + i}; Layers{4 * fineness}; Recombine; };
    solid~{b}[] += e[1];
    If (i < 4)
      seat~{b}[] += e[0];
    EndIf
  EndFor
  end~{b} = e[3];
EndFor
Geometry.AutoCoherence = 0;
Translate {0, 0, -1} { Volume{solid_1[]}; Point{1050}; }
Physical Volume("lower") = solid_0[];
Physical Volume("upper") = solid_1[];
Physical Surface("lower_face") = {1:6};
Physical Surface("upper_face") = {1001:1006};
Physical Surface("lower_washer") = seat_0[];
Physical Surface("upper_washer") = seat_1[];
Physical Surface("lower_end") = end_0;
Physical Surface("upper_end") = end_1;
Physical Surface("symmetry") = Surface In BoundingBox{-99, -0.01, -99, 99, 0.01, 99};
