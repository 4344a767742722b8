// A tunnel of 3 by 1, whose floor steps up by 0.2 at x = 0.6. Its triangles
// are halves of squares, of which `cells` fit its height.
cells = 40;

Point(1) = {0, 0.2, 0};
ahead[] = Extrude {0.6, 0, 0} { Point{1}; Layers{3*cells/5}; };
over[]  = Extrude {2.4, 0, 0} { Point{ahead[0]}; Layers{12*cells/5}; };
low[]   = Extrude {0, -0.2, 0} { Curve{ahead[1]}; Layers{cells/5}; };
front[] = Extrude {0, 0.8, 0} { Curve{ahead[1]}; Layers{4*cells/5}; };
back[]  = Extrude {0, 0.8, 0} { Curve{over[1]}; Layers{4*cells/5}; };

Physical Curve("inlet")  = {Abs(low[3]), Abs(front[3])};
Physical Curve("outlet") = {back[2]};
Physical Curve("wall")   = {low[0], low[2], over[1], front[0], back[0]};
Physical Surface("gas")  = {low[1], front[1], back[1]};
