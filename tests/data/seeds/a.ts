[Version] 2.0
# GHz Z MA R 50
[Number of Ports] 2
[Matrix Format] Lower
[Reference] 50 50
[Number of Frequencies] 8
[Network Data]
0 60 0 40 -00 60 0
1 60 0 40 -10 60 0
2 60 0 40 -20 60 0
3 60 0 40 -30 60 0
4 60 0 40 -40 60 0
5 60 0 40 -50 60 0
6 60 0 40 -60 60 0
7 60 0 40 -70 60 0
[End]
