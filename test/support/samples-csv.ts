export const SAMPLES = {
  CSV: { "a.csv": "x,y,xx,xy,yy\n0,0,5,2,1\n2,0,4,1,1\n0,2.5,3,0,1e-1\n" },
  "CSV with semicolons": { "a.csv": 'Wells\r\n"x";"y";"k"\r\n0;0;1,5\r\n\r\n2;0;2,5\r\n0;2,5;3\r\n' },
};
