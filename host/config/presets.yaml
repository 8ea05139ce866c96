# The models that ship as entries of a config. Any of the user's own with the same name comes first.
plugins:
  michaelis:
    model: equation
    description: "Michaelis-Menten kinetics: a rate y that levels off with x"
    set:
      equation: y = Vm*x/(K + x) + sd*normal
      where: K > 0
    example: [x=row/20, Vm=200, K=0.1, sd=8]
  logistic4:
    model: equation
    description: the four-parameter logistic curve of a response y to a dose x, with its EC50
    set:
      equation: y = zero + (full - zero)/(1 + (ec50/x)^hill) + sd*normal
      where: ec50 > 0, hill > 0
    example: [x=2^((row - 10)/2), zero=5, full=100, ec50=1.5, hill=1.2, sd=3]
  decay:
    model: equation
    description: exponential decay of y with time x, and its half-life
    set:
      equation: y = plateau + (initial - plateau)*exp(-rate*x) + sd*normal; half_life = log(2)/rate
      where: rate > 0
    example: [x=row - 1, initial=100, plateau=10, rate=0.25, sd=3]
  powerlaw:
    model: equation
    description: y in proportion to a power of x, with a relative error
    set:
      equation: y = a*x^b*exp(sd*normal)
    example: [x=row^2, a=3, b=0.75, sd=0.15]
  gompertz:
    model: equation
    description: Gompertz growth of y with time x
    set:
      equation: y = top*exp(-exp(-rate*(x - inflection))) + sd*normal
      where: rate > 0
    example: [x=row, top=50, rate=0.35, inflection=7, sd=1.5]
  gev:
    model: equation
    description: yearly maxima, by the generalized extreme value distribution, with return levels
    set:
      equation: >-
        y = location + scale*(exponential^(-shape) - 1)/shape;
        return_10 = location + scale*((-log(0.9))^(-shape) - 1)/shape;
        return_100 = location + scale*((-log(0.99))^(-shape) - 1)/shape
      where: shape > -1
    example: [location=100, scale=20, shape=0.1]
  gpd:
    model: equation
    description: values over a threshold, by the generalized Pareto distribution, with return levels
    set:
      equation: >-
        y = threshold + scale*expm1(shape*exponential)/shape;
        return_10 = threshold + scale*((10*per_year)^shape - 1)/shape;
        return_100 = threshold + scale*((100*per_year)^shape - 1)/shape
      known: &unasked threshold=0, per_year=1
      assumed?: *unasked
      where: shape > -1
    example: [scale=10, shape=0.1]
