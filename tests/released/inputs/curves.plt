DF-ISE text
Info { type = xyplot datasets = [ "time" "current" ] functions = [ Time Current ] }
Data { 0 1  0.5 2 }
