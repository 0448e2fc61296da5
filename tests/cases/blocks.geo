// Completed by Blocks::geometry. Each block is drawn from its face of the joint. The upper one is
// drawn apart, so that Gmsh does not fuse the two, and moved into place at the end.
c = Cos(angle); s = Sin(angle);
u[] = {L * c, L * s, 0}; w[] = {-L * s, L * c, 0};
If (dim == 3)
  u[] = {L * c, 0, -L * s}; v[] = {L * s * s, L * c, L * s * c}; w[] = {L * s * c, -L * s, L * c * c};
EndIf
x0[] = {}; x1[] = {}; y0[] = {}; y1[] = {};
For b In {0:1}
  k = fused ? 0 : 100 * b; n = cells[b]; h = 2 * b - 1; away = k * L / 32;
  If (b == 0 || !fused)
    Point(k + 1) = {away, 0, 0}; Point(k + 2) = {away + u[0], u[1], u[2]};
    Line(k + 1) = {k + 1, k + 2};
    Transfinite Curve{k + 1} = n + 1 Using Progression skew;
  EndIf
  If (dim == 3 && (b == 0 || !fused))
    Point(k + 3) = {away + u[0] + v[0], u[1] + v[1], u[2] + v[2]};
    Point(k + 4) = {away + v[0], v[1], v[2]};
    Line(k + 2) = {k + 2, k + 3}; Line(k + 3) = {k + 3, k + 4}; Line(k + 4) = {k + 4, k + 1};
    Curve Loop(k + 1) = {k + 1 : k + 4}; Plane Surface(k + 1) = {k + 1};
    Transfinite Curve{k + 2 : k + 4} = n + 1; Transfinite Surface{k + 1};
    If (quads)
      Recombine Surface{k + 1};
    EndIf
  EndIf
  If (dim == 2)
    e[] = Extrude {h * w[0], h * w[1], 0} { Curve{k + 1}; Layers{2}; Recombine quads; };
    x1[] += Abs(e[2]); x0[] += Abs(e[3]);
    corners~{b}[] = PointsOf{ Curve{e[0]}; };
  Else
    If (quads)
      e[] = Extrude {h * w[0], h * w[1], h * w[2]} { Surface{k + 1}; Layers{2}; Recombine; };
    Else  // Gmsh would join layered tetrahedra to the other block's nodes
      e[] = Extrude {h * w[0], h * w[1], h * w[2]} { Surface{k + 1}; };
      MeshSize{ PointsOf{ Volume{e[1]}; } } = L / 2;
    EndIf
    y0[] += e[2]; x1[] += e[3]; y1[] += e[4]; x0[] += e[5];
    corners~{b}[] = PointsOf{ Surface{e[0]}; };
  EndIf
  face[b] = k + 1; far[b] = e[0]; body[b] = e[1];
EndFor
Geometry.AutoCoherence = 0;
If (dim == 2)
  Translate {-away, 0, 0} { Surface{body[1]}; }
  Physical Surface("lower", 1) = body[0]; Physical Surface("upper", 2) = body[1];
  Physical Curve("lower_face", 3) = face[0]; Physical Curve("upper_face", 4) = face[1];
  Physical Curve("bottom", 5) = far[0]; Physical Curve("top", 6) = far[1];
  Physical Curve("x0") = x0[]; Physical Curve("x1") = x1[];
Else
  Translate {-away, 0, 0} { Volume{body[1]}; }
  Physical Volume("lower", 1) = body[0]; Physical Volume("upper", 2) = body[1];
  Physical Surface("lower_face", 3) = face[0]; Physical Surface("upper_face", 4) = face[1];
  Physical Surface("bottom", 5) = far[0]; Physical Surface("top", 6) = far[1];
  Physical Surface("x0") = x0[]; Physical Surface("x1") = x1[];
  Physical Surface("y0") = y0[]; Physical Surface("y1") = y1[];
  Physical Point("c") = corners_0[2];
EndIf
Physical Point("a") = corners_0[0]; Physical Point("b") = corners_0[1];
Physical Point("d") = corners_1[0]; Physical Point("e") = corners_1[1];
