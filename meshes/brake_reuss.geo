// The Brake-Reuss beam, in mm.  gmsh -3 brake_reuss.geo [-setnumber fineness 1.5]
// x runs along the beam and z along the bolts; the joint is the plane z = 0, with its centre at the origin.
// The dimensions are from Porter and Brake, and from Balaji; see docs/examples/brake-reuss.md.
DefineConstant[ fineness = 1 ];  // multiplies every count of cells; 1 or more
DefineConstant[ thickness = 25.4 ];  // along the bolts
DefineConstant[ sensors = 0 ];       // 1 adds the points of the measured beam's two
length = 720; side = 25.4; lap = 121.412; pitch = 30.175; hole = 8.433 / 2;
washer = 17.4625 / 2; washerHeight = 1.5875;
shank = 7.9375 / 2; shankLength = thickness + 12.7; acrossFlats = 12.7; headHeight = 5.159;

// Head and nut are cylinders with the hexagon's area, and the shank is an octagon with the circle's area.
// The nut is made taller by the volume of the shank that sticks out of it.
half = side / 2; plate = thickness / 2; grip = plate + washerHeight;
head = acrossFlats * Sqrt(Sqrt(3) / (2 * Pi));
octagon = shank * Sqrt(Pi / Sqrt(8));
nutHeight = headHeight + (shankLength - 2 * grip - headHeight) * (shank / head) ^ 2;

Mesh.ElementOrder = 2;
DefineConstant[ around = Floor(fineness + 0.25) ];  // cells on an eighth of a circle
one = Round(fineness);
thin = 0.3;                       // the share of a plate's thickness in the cells next to the joint
cx[] = {1, 1, 0, -1, -1, -1, 0, 1}; cy[] = {0, 1, 1, 1, 0, -1, -1, -1};

// A mapped quadrilateral on the points q[], with nu cells along q[0]-q[1] and nv along q[1]-q[2], which grow
// by the factor grow along the first. Its edges are straight unless they exist already. Sets face.
edgeFrom[] = {}; edgeTo[] = {}; edgeId[] = {};
Macro Patch
  loop[] = {};
  For e In {0:3}
    from = q[e]; to = q[(e + 1) % 4]; id = 0;
    For m In {0 : #edgeId[] - 1 : 1}
      If (edgeFrom[m] == from && edgeTo[m] == to) id = edgeId[m]; EndIf
      If (edgeFrom[m] == to && edgeTo[m] == from) id = -edgeId[m]; EndIf
    EndFor
    If (id == 0)
      id = newl; Line(id) = {from, to};
      edgeFrom[] += from; edgeTo[] += to; edgeId[] += id;
      Transfinite Curve{id} = (e % 2 ? nv : nu) + 1 Using Progression (e == 0 ? grow : e == 2 ? 1 / grow : 1);
    EndIf
    loop[] += id;
  EndFor
  face = news; Curve Loop(face) = loop[]; Plane Surface(face) = {face};
  Transfinite Surface{face}; Recombine Surface{face};
Return

// Eight points and arcs at the radius r about (x0, 0, z0). Sets ring[].
Macro Ring
  centre = newp; Point(centre) = {x0, 0, z0}; ring[] = {};
  For e In {0:7}
    ring[] += newp; Point(ring[e]) = {x0 + r * Cos(e * Pi / 4), r * Sin(e * Pi / 4), z0};
  EndFor
  For e In {0:7}
    id = newl; Circle(id) = {ring[e], centre, ring[(e + 1) % 8]};
    edgeFrom[] += ring[e]; edgeTo[] += ring[(e + 1) % 8]; edgeId[] += id;
    Transfinite Curve{id} = around + 1;
  EndFor
Return

// Eight patches between inner[] and outer[], with nu cells across. Sets made[].
Macro Annulus
  made[] = {}; nv = around; grow = 1;
  For i In {0:7}
    q[] = {inner[i], outer[i], outer[(i + 1) % 8], inner[(i + 1) % 8]};
    Call Patch;
    made[] += face;
  EndFor
Return

// Two patches across the beam, from the three points row[] to a new row at x0. Sets made[] and row[].
Macro Strip
  next[] = {}; made[] = {}; nv = around;
  For i In {0:2}
    next[] += newp; Point(next[i]) = {x0, (i - 1) * half, z0};
  EndFor
  For i In {0:1}
    q[] = {row[i], next[i], next[i + 1], row[i + 1]};
    Call Patch;
    made[] += face;
  EndFor
  row[] = next[];
Return

// The halves: h = 0 is the lower, which runs to -x. The upper is drawn too high, so that Gmsh does not fuse
// the two, and is lowered at the end.
lift = 100;
For h In {0:1}
  s = 2 * h - 1; z0 = h * lift; joint~{h}[] = {};
  For b In {0:2}
    x0 = (b - 1) * pitch;
    r = hole; Call Ring;
    inner[] = ring[];
    r = washer; Call Ring;
    outer[] = ring[];
    nu = one; Call Annulus;
    joint~{h}[] += made[];
    inner[] = outer[]; outer[] = {};
    For i In {0:7}
      If (b > 0 && cx[i] < 0)
        outer[] += right[cy[i] + 1];
      Else
        outer[] += newp; Point(outer[i]) = {x0 + cx[i] * pitch / 2, cy[i] * half, z0};
      EndIf
    EndFor
    Call Annulus;
    joint~{h}[] += made[];
    right[] = {outer[7], outer[0], outer[1]};
    If (b == 0) left[] = {outer[5], outer[4], outer[3]}; EndIf
  EndFor
  For k In {-1:1:2}
    If (k < 0) row[] = left[]; Else row[] = right[]; EndIf
    x0 = k * lap / 2; nu = Round(2 * fineness); grow = 0.35 ^ (2 / nu); Call Strip;
    joint~{h}[] += made[];
    If (k == s)
      root~{h}[] = row[];
      x0 = s * (lap / 2 + 8 / Sqrt(fineness)); nu = one; grow = 2; Call Strip;
      arm[] = made[];
      x0 = s * length / 2; nu = Round(5 * fineness); grow = 1.25 ^ (5 / nu);
      If (sensors)
        x0 -= s * (h ? 76.2 : 25.4); Call Strip;
        arm[] += made[];
        sensor~{h} = row[1];
        x0 = s * length / 2; nu = one; grow = 1;
      EndIf
      Call Strip;
      arm[] += made[];
      tip~{h}[] = row[];
    EndIf
  EndFor
  edgeFrom[] = {}; edgeTo[] = {}; edgeId[] = {};
  Extrude {0, 0, s * plate} { Surface{joint~{h}[], arm[]}; Layers{{one, one}, {thin, 1}}; Recombine; }
  Extrude {0, 0, -s * plate} { Surface{arm[]}; Layers{{one, one}, {thin, 1}}; Recombine; }
  solid~{h}[] = Volume In BoundingBox{-length, -side, z0 - side, length, side, z0 + side};
  washers~{h}[] = {}; seats~{h}[] = {};
  For b In {0:2}
    x0 = (b - 1) * pitch; r = washer + 1; z = z0 + s * plate;
    under[] = Surface In BoundingBox{x0 - r, -r, z - 0.1, x0 + r, r, z + 0.1};
    For i In {0:7}
      out[] = Extrude {0, 0, s * washerHeight} { Surface{under[i]}; Layers{1}; Recombine; };
      seats~{h}[] += out[0]; washers~{h}[] += out[1];
    EndFor
  EndFor
EndFor

// The bolts, from the nut's underside upwards. They share no node with the halves.
bolts[] = {}; nutFaces[] = {}; headFaces[] = {};
For b In {0:2}
  x0 = (b - 1) * pitch;
  For h In {0:1}
    z0 = (2 * h - 1) * grip;
    r = head; Call Ring;
    outer[] = ring[]; inner[] = {};
    For i In {0:7}
      inner[] += newp; Point(inner[i]) = {x0 + octagon * Cos(i * Pi / 4), octagon * Sin(i * Pi / 4), z0};
    EndFor
    nu = one; Call Annulus;
    collar[] = made[]; core[] = {}; nu = around;
    For i In {0:6:2}
      q[] = {centre, inner[i], inner[i + 1], inner[(i + 2) % 8]};
      Call Patch;
      core[] += face;
    EndFor
    If (h == 0) nutFaces[] += collar[]; Else headFaces[] += collar[]; EndIf
    ends[] = {collar[], core[]}; edgeFrom[] = {}; edgeTo[] = {}; edgeId[] = {};
    For i In {0:11}
      out[] = Extrude {0, 0, h ? headHeight : -nutHeight} { Surface{ends[i]}; Layers{one}; Recombine; };
      bolts[] += out[1];
    EndFor
    For i In {0:3}
      out[] = Extrude {0, 0, -z0} { Surface{core[i]}; Layers{one}; Recombine; };
      bolts[] += out[1];
    EndFor
  EndFor
  section~{b}[] = Surface In BoundingBox{x0 - 5, -5, -0.1, x0 + 5, 5, 0.1};
EndFor

Geometry.AutoCoherence = 0;
Translate {0, 0, -lift} { Volume{solid_1[], washers_1[]}; }

Physical Volume("lower") = solid_0[];
Physical Volume("upper") = solid_1[];
Physical Volume("washers") = {washers_0[], washers_1[]};
Physical Volume("bolts") = bolts[];
Physical Surface("lower_face") = joint_0[];
Physical Surface("upper_face") = joint_1[];
Physical Surface("nut_seats") = seats_0[];
Physical Surface("head_seats") = seats_1[];
Physical Surface("nuts") = nutFaces[];
Physical Surface("heads") = headFaces[];
Physical Surface("section_1") = section_0[];
Physical Surface("section_2") = section_1[];
Physical Surface("section_3") = section_2[];
Physical Point("lower_tip") = tip_0[1];
Physical Point("upper_tip") = tip_1[1];
If (sensors)
  Physical Point("sensor_1") = sensor_0;
  Physical Point("sensor_3") = sensor_1;
EndIf
