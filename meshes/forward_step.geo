// A tunnel of 3 by 1, whose floor steps up by 0.2 at x = 0.6. Its triangles
// are halves of squares, of which `cells` fit its height. It is extruded
// against the stream and upwards, which gives all diagonals one direction.
cells = 40;

Point(1) = {0.6, 0, 0};
Point(2) = {3, 0.2, 0};
floor[] = Extrude {-0.6, 0, 0} { Point{1}; Layers{3*cells/5}; };
tread[] = Extrude {-2.4, 0, 0} { Point{2}; Layers{12*cells/5}; };
low[]   = Extrude {0, 0.2, 0} { Curve{floor[1]}; Layers{cells/5}; };
front[] = Extrude {0, 0.8, 0} { Curve{low[0]}; Layers{4*cells/5}; };
back[]  = Extrude {0, 0.8, 0} { Curve{tread[1]}; Layers{4*cells/5}; };

Physical Curve("inlet")  = {low[2], front[2]};
Physical Curve("outlet") = {Abs(back[3])};
Physical Curve("wall")   = {floor[1], Abs(low[3]), tread[1], front[0], back[0]};
Physical Surface("gas")  = {low[1], front[1], back[1]};
