// Gmsh scripts that are read both whole and in parts.
#pragma once

#include <string>

/// Makes ball.geo a slab, whose field is that of the cylinder.
inline const std::string as_slab = R"(
Extrude {0, 0, 1} { Surface{1:5}; Layers{2}; Recombine; }
ends() = {Surface In BoundingBox{-9, -9, -0.1, 9, 9, 0.1}, Surface In BoundingBox{-9, -9, 0.9, 9, 9, 1.1}};
mirror() = Surface In BoundingBox{-0.01, -9, -9, 0.01, 9, 9};
rest() = Abs(CombinedBoundary{ Volume{:}; }); rest() -= {ends(), mirror()};
Physical Volume("ball", 1) = {1:3}; Physical Volume("air", 2) = {4, 5};
Physical Surface("outer", 3) = rest(); Physical Surface("mirrors", 2) = {ends(), mirror()};
)";

/// Hexahedra under tetrahedra, with pyramids between them.
inline const std::string two_layers = R"(Point(1) = {0, 0, 0};
Extrude {1, 0, 0} { Point{1}; Layers{3}; }
Extrude {0, 1, 0} { Curve{1}; Layers{3}; Recombine; }
lower() = Extrude {0, 0, 1} { Surface{5}; Layers{2}; Recombine; };
upper() = Extrude {0, 0, 1} { Surface{lower(0)}; };
Physical Volume("ball") = lower(1); Physical Volume("air") = upper(1);
Physical Surface("ends") = {5, upper(0)};
Physical Surface("sides") = {lower({2:5}), upper({2:5})};
)";

/// Two blocks that share the lower half of their border. Each draws the upper half for itself.
inline const std::string twice_drawn = R"(
DefineConstant[ left = 4, right = 4, curved = 0, solid = 0, boxes = 0, mouth = 0 ];
SetFactory("OpenCASCADE");
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {2, 2, 0};
Point(5) = {1, 2, 0}; Point(6) = {0, 2, 0}; Point(7) = {1, 1, 0}; Point(8) = {0.2, 1.5, 0};
top = 5;
If (mouth) top = 9; Point(9) = {1 + mouth, 2, 0}; EndIf
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, top}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 7};
If (curved) Circle(8) = {7, 8, 5}; Circle(9) = {7, 8, 5};
Else Line(8) = {7, 5}; Line(9) = {7, top}; EndIf
Transfinite Curve{8} = left + 1; Transfinite Curve{9} = right + 1;
Curve Loop(1) = {1, 7, 8, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -9, -7}; Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.5;
If (solid)
  Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }
  Physical Volume("ball") = {1}; Physical Volume("air") = {2};
Else
  Physical Surface("ball") = {1}; Physical Surface("air") = {2};
EndIf
If (boxes) Mesh.SubdivisionAlgorithm = 1 + solid; EndIf
)";
