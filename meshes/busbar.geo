// Half of a bolted busbar joint, in mm: two bars of 40 x 10 that overlap by 40, and an M12 bolt whose
// head and nut are as wide as their washers.  gmsh -3 busbar.geo [-setnumber fineness 2]
DefineConstant[ fineness = 1 ];
half = 20; hole = 6.5; washer = 12; thickness = 10; tail = 150;
shank = 5.18; head = 8;  // 5.18: M12's stress area
x[] = {1, 1, -1, -1}; y[] = {0, 1, 1, 0};

// Three rings of four points from number k + 1 on, at the height z, with the six faces between them.
// Those whose entry in is_round[] is 0 are half squares.
Macro Rings
  Point(k + 50) = {0, 0, z};
  For j In {0:2}
    For i In {0:3}
      r = radius[j] / (is_round[j] ? Hypot(x[i], y[i]) : 1);
      Point(k + 10 * j + 1 + i) = {s * r * x[i], r * y[i], z};
    EndFor
    For i In {0:2}
      n = k + 10 * j + 1 + i;
      If (is_round[j])
        Circle(n) = {n, k + 50, n + 1};
      Else
        Line(n) = {n, n + 1};
      EndIf
      Transfinite Curve{n} = (i == 1 ? 2 : 1) * Round(4 * fineness) + 1;
    EndFor
  EndFor
  For i In {0:3}
    Line(k + 31 + i) = {k + 1 + i, k + 11 + i};
    Line(k + 41 + i) = {k + 11 + i, k + 21 + i};
  EndFor
  Transfinite Curve{k + 31 : k + 34} = Round(across[0] * fineness) + 1;
  Transfinite Curve{k + 41 : k + 44} = Round(across[1] * fineness) + 1;
  For i In {0:2}
    Curve Loop(k + 1 + i) = {k + 31 + i, k + 11 + i, -(k + 32 + i), -(k + 1 + i)};
    Curve Loop(k + 4 + i) = {k + 41 + i, k + 21 + i, -(k + 42 + i), -(k + 11 + i)};
  EndFor
Return

Macro Faces
  For i In {1:7}
    Plane Surface(k + i) = {k + i};
  EndFor
  Transfinite Surface{k + 1 : k + 7};
  Recombine Surface{k + 1 : k + 7};
Return

// The upper bar and the bolt are drawn too high, so that Gmsh fuses nothing, and lowered at the end.
For b In {0:1}
  k = 1000 * b; s = 2 * b - 1; z = b;  // the lower bar runs to -x and the upper to +x
  radius[] = {hole, washer, half}; is_round[] = {1, 1, 0}; across[] = {3, 4};
  Call Rings;
  Point(k + 61) = {s * tail, 0, z}; Point(k + 62) = {s * tail, half, z};
  Line(k + 61) = {k + 21, k + 61}; Line(k + 62) = {k + 61, k + 62}; Line(k + 63) = {k + 62, k + 22};
  Curve Loop(k + 7) = {k + 61 : k + 63, -(k + 21)};
  Transfinite Curve{k + 61, -(k + 63)} = Round(10 * fineness) + 1 Using Progression 1.3 ^ (1 / fineness);
  Transfinite Curve{k + 62} = Round(4 * fineness) + 1;
  Call Faces;
EndFor
k = 2000; s = 1; z = 100 - thickness - head;
radius[] = {shank / 2, shank, washer}; is_round[] = {0, 1, 1}; across[] = {1, 3};
Call Rings;
Line(k + 61) = {k + 4, k + 1};
Curve Loop(k + 7) = {k + 1 : k + 3, k + 61};
Transfinite Curve{k + 61} = 2 * Round(4 * fineness) + 1;
Call Faces;

For b In {0:1}
  k = 1000 * b; s = 2 * b - 1;
  bar~{b}[] = {}; seat~{b}[] = {}; skin~{b}[] = {k + 7};
  For i In {1:7}
    e[] = Extrude {0, 0, s * thickness} { Surface{k + i}; Layers{Round(4 * fineness)}; Recombine; };
    bar~{b}[] += e[1];
    If (i < 4)
      seat~{b}[] += e[0];
    Else
      skin~{b}[] += e[0];
    EndIf
    If (i == 5 || i == 6)
      skin~{b}[] += e[3];
    EndIf
  EndFor
  end~{b} = e[3];
  skin~{b}[] += e[4];
EndFor

// The nut, the two halves of the shank and the head. Only the first and the last have the outer ring.
bolt[] = {}; nut[] = {}; under_head[] = {}; section[] = {}; bolt_skin[] = {2001:2007};
For i In {1:7}
  n[] = Extrude {0, 0, head} { Surface{2000 + i}; Layers{Round(2 * fineness)}; Recombine; };
  l[] = Extrude {0, 0, thickness} { Surface{n[0]}; Layers{Round(2 * fineness)}; Recombine; };
  u[] = Extrude {0, 0, thickness} { Surface{l[0]}; Layers{Round(2 * fineness)}; Recombine; };
  h[] = Extrude {0, 0, head} { Surface{u[0]}; Layers{Round(2 * fineness)}; Recombine; };
  bolt[] += {n[1], h[1]};
  bolt_skin[] += h[0];
  If (i >= 4 && i <= 6)
    nut[] += n[0]; under_head[] += u[0]; bolt_skin[] += {n[3], h[3]};
    Delete { Volume{l[1], u[1]}; }
    spare~{i}[] = {l[{2:5}], u[{2:5}]};
  Else
    bolt[] += {l[1], u[1]}; section[] += l[0];
  EndIf
EndFor

Geometry.AutoCoherence = 0;
Translate {0, 0, -1} { Volume{bar_1[]}; Point{1050}; }
Translate {0, 0, -100} { Point{Point In BoundingBox{-99, -1, 50, 99, 99, 150}}; }
Physical Volume("lower") = bar_0[];
Physical Volume("upper") = bar_1[];
Physical Volume("bolt") = bolt[];
Physical Surface("lower_face") = {1:6};
Physical Surface("upper_face") = {1001:1006};
Physical Surface("nut_seat") = seat_0[];
Physical Surface("head_seat") = seat_1[];
Physical Surface("nut") = nut[];
Physical Surface("head") = under_head[];
Physical Surface("section") = section[];
Physical Surface("lower_end") = end_0;
Physical Surface("upper_end") = end_1;
Physical Surface("skin") = {skin_0[], skin_1[], bolt_skin[]};
cut[] = Surface In BoundingBox{-999, -0.01, -99, 999, 0.01, 99};
cut[] -= {spare_4[], spare_6[]};
Physical Surface("symmetry") = cut[];
