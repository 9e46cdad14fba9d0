"""The numbers and formulas of ``auto`` and ``sisr`` that were fitted by experiment.

Each group names the sets that it was fitted on. The instances of ``experiment=benchmark``,
``families``, ``variants`` and ``complete`` were held out. Constants that follow from a paper or
from a data structure stay in their own modules, and an operator's numbers are its fields. A change
here changes the pinned routes.

Temperatures are in units of ``temperature_unit``. Three quantities recur:

- ``size`` is 0 up to 500 customers and 1 from 2,000 on, and logarithmic in between.
- ``route_size`` is the mean number of customers in a route.
- ``per_customer`` is the number of iterations that the budget allows, divided by the customers.
  A group counts as one customer.
"""

import numpy as np

# One trial. Fitted on X.

OPENING_MOVE = 0.5  # The share of trials that start with a 2-opt or 2-opt*.
# While all vehicles are in use, this share of the trials may also insert into the least loaded of
# so many random routes.
FAR_ROUTE, FAR_ROUTE_DRAWS = 0.3, 4
OPENING_NEIGHBOURS = 10  # The opening move links the centre to one of this many neighbours.
OPENING_SHORTEST_REVERSAL = 5  # The ruin itself can reorder fewer stops.
OPENING_MOST_COST = 10  # The most that the move may add, in units of the length per customer.

# Mixtures of ruins.

LEAST_WEIGHT = 0.05  # Each ruin keeps this share of the trials, so that it can recover.
REMEMBERED_EFFORT = 300_000  # Weights follow about the last so many insertions.
FIXED_EFFORT = 3  # A trial takes as long as its own insertions plus this many.

# Penalties. Fitted on X and XL.

# The rates at which an infeasible route's penalty rises, and at which all penalties together
# fall, over one iteration per customer.
PENALTY_RISE, PENALTY_FALL = 0.025, 0.3
ROUTES_PER_INFEASIBLE = 150  # Penalties fall while at most one route in this many is infeasible.
REPAIR_RISE = 1.25  # Each slice of repair multiplies the penalties of its routes by this.
FIRST_PENALTY = 1.5  # The penalty at the start of an annealing, as a multiple of the least one.


def penalty_floor(route_size: float, is_length_bound: bool) -> float:
    """The least penalty on a unit of excess, as a multiple of route length / capacity.

    It is higher for short routes, where a small overload can save a whole route. Long routes at
    their length limit seldom change unless they may exceed it cheaply.
    """
    floor = max(1.4, 5.4 / route_size**0.5)
    return max(0.2, floor * min(1.0, 8 / route_size) ** 1.5) if is_length_bound else floor


# Length limits. Fitted on generated instances, Golden_1, Golden_3, Li_21 and Li_27.

LENGTH_BOUND = 0.8  # The limit binds if the median route uses this share of it.
LENGTH_BOUND_FALL = 5.0  # Penalties then fall so many times as fast.


# Cooling. Fitted on X for small instances and on XL for large ones.

HOT, COLD = 1.5, 0.035  # The first and the last temperature of a long run on a small instance.
ENDGAME = 0.04  # The last share of an annealing, in which infeasible routes are repaired.
# From this share of the endgame on, each slice of repair multiplies all penalties by this factor.
LATE_ENDGAME, LATE_INFLATION = 0.4, 3.0


def size_of(customers: int) -> float:
    """0 up to 500 customers, 1 from 2,000 on, and linear in log(customers) between them."""
    return float(np.interp(np.log(customers), np.log([500, 2000]), [0, 1]))


def temperature_unit(mean_arc: float, length_per_customer: float) -> float:
    """The distance that a temperature of 1 stands for. ``mean_arc`` leaves out the depot's arcs."""
    return mean_arc**0.7 * length_per_customer**0.3


def first_temperature(size: float, route_size: float, per_customer: float) -> float:
    """The start temperature. It is lower for a short budget, which could not undo a hot start.

    Large instances with long routes start hotter, because savings shapes such routes poorly.
    """
    large = min(3.0, per_customer / 500 * max(1.0, route_size / 10))
    return between(min(HOT, per_customer**0.6 / 80), large, size)


def last_temperature(size: float, median_arc: float, unit: float) -> float:
    """The end temperature. On large instances it is 0.1 * the median arc, far below the mean."""
    return between(COLD, 0.1 * median_arc / unit, size)


# The members that `auto` anneals before it breeds. Fitted on X, XML and Golden.

LEAST_EFFORT = 0.8  # Below this `effort`, one annealing is better than breeding.
# The same where the second member has one route less. Fitted as the general search is, below.
LEAST_RACING_EFFORT = 0.35
MOST_MEMBERS = 30
HOTTEST = 4.0  # The start temperature of every third member.
# If the first member's penalties grow by more than this factor and the whole fleet is in use, short
# annealings seldom become feasible. `auto` then spends the rest of the budget on one annealing.
TIGHT_PENALTY = 3.5


def effort(customers: int, per_customer: float) -> float:
    """The length of the budget relative to the instance: iterations / customers**2.5."""
    return float(per_customer / customers**1.5)


def members(effort: float, races_fleets: bool) -> int:
    """The number of solutions to anneal before breeding. 1 means no breeding."""
    least = LEAST_RACING_EFFORT if races_fleets else LEAST_EFFORT
    return min(round(3 * effort**0.5), MOST_MEMBERS) if effort >= least else 1


def annealing_share(effort: float) -> float:
    """The share of the budget that anneals the first members. The rest goes to breeding."""
    return max(0.15, 0.65 / max(effort, LEAST_EFFORT) ** 0.4)


# Breeding. Fitted on X, Golden, CMT and Taillard.

ROOM_PER_MEMBER = 4  # The elite first holds up to this many solutions for each annealed member.
SPACING = 0.5  # Its solutions first differ by at least this share of the members' mean distance.
MUTATION_SHARE = 0.35  # The share of breeding's iterations that goes to mutations.
BREEDING_ROUNDS = 25  # Threads merge their children this many times.
MOST_EXCHANGED_ROUTES = 12
CHILD_PENALTY = 2.2  # A child's penalty on excess, as a multiple of an annealing's first one.
CHILD_NEIGHBOURS = 10  # The neighbours of each customer that a child's local search tries.
# A child is annealed if local search leaves it at most this many temperature units above its host.
PROMISING = 8
# A child is annealed around its changed customers, and this many neighbours of each.
EDUCATED_NEIGHBOURS = 6
EDUCATION_HOT, EDUCATION_COLD, EDUCATION_STEPS, EDUCATION_PASSES = 0.2, 0.03, 5, 8
EDUCATION_RISE, EDUCATION_LAST_RISE = 0.04, 0.5  # In place of PENALTY_RISE.
# A mutation anneals between so many customers around a random one.
FEWEST_REHEATED, MOST_REHEATED = 20, 60
REHEATING_HOT, REHEATING_COLD, REHEATING_STEPS, REHEATING_PASSES = 1.2, 0.1, 10, 20

# Short routes. Fitted on generated instances with 3 to 7 customers in a route.

SHORT_ROUTE, FEWEST_SHORT = 6.0, 60  # The most customers in a mean route, and the fewest in all.
# The most standard deviation of the demands, over their mean. Above it, many small demands share a
# few long routes, on which exchanges and pricing are slow.
MOST_SPREAD = 1.0
EXCHANGE_PARTNERS = 8  # The routes to which one attempt at an exchange offers its customers.
# The shares of attempts that offer two customers, adapt a penalty, and seek an infeasible route.
PAIR_SHARE, EXCHANGE_ADAPTS, EXCHANGE_FOCUS = 0.5, 0.3, 0.3
FOCUS_DRAWS = 20  # The most centres drawn in search of an infeasible route.
NEAR_CENTRE = 0.6  # The share of partners near the centre. The others are near its route.
ALL_PAIRS = 6  # In a route with more customers, only adjacent ones leave together.
EXCHANGE_GAIN = 1.0  # The test of loads expects an exchange to save at most so many temperatures.
DIVING_BUDGET = 2500  # The least iterations per customer that the budget must allow.
DIVING_SHARE, ROOT_SHARE = 0.3, 0.6  # The most of the budget, and the most of that before any fix.
DIVED_SECTOR, LEFT_BY_DIVE = 450, 50  # The most customers in a sector, and those that it leaves.
MOST_PRICINGS, GUESSED_PRICINGS = 40, 8
SEEDS_PER_CUSTOMER = 1.5  # Pricing varies this many routes for each open customer.
CUSTOMERS_PER_FIX, PRICINGS_PER_FIX, NEARLY_WHOLE = 40, 2, 0.95
DIVED_HOT = 0.35  # The first temperature after a dive. A higher one would undo its packing.
DIVED_EFFORT = 0.25  # After a dive, `effort` counts so many times, because breeding pays later.

# Contraction. Fitted on parts of Valle-D-Aosta, on Leuven2 and Ghent1, and on generated instances.

FEWEST_CONTRACTED = 2000  # The fewest customers of an instance that is contracted.
# The most length of a string in temperature units, and its most demand as a share of the capacity.
STRING_LENGTH, STRING_LOAD = 0.7, 0.2
CONTRACTED_SHARE = 0.5  # The share of the budget that solves the contracted instance.
EXPANDED_HOT = 0.4  # The first temperature afterwards.


def least_contraction(per_customer: float) -> float:
    """The customers that a mean string must have. On a long budget, only very dense groups pay."""
    return float(np.interp(per_customer, [1500, 6000], [1.6, 2.3]))


# Threads.

# Each thread needs this many customers and routes. In a smaller sector, too many lie at a border.
SECTOR_CUSTOMERS, SECTOR_ROUTES = 150, 4
# The sectors are cut anew after so many iterations per customer, but not before so many in all.
EPOCH, SHORTEST_EPOCH = 8, 30_000

# The general search. Fitted on files of its eight sets that `experiment=variants` leaves out.

ADJACENT = 12  # An insertion tries this many likely predecessors, and as many successors.
WAITING_WEIGHT, LATENESS_WEIGHT = 0.2, 10.0  # What waiting and lateness add to an arc's rank.
GENERAL_FOCUS = 0.45  # The share of trials that look for their centre in an infeasible route.
# One trial in so many tries all routes for a left-out order, and on a matrix all places of a pair.
CAREFUL_EVERY = 16
# This share of the trials that ruin an overloaded route also tries the best of so many random
# routes.
PASSING_ROUTE, PASSING_DRAWS = 0.4, 16
GENERAL_THOROUGH = 0.5  # The share of trials that try every position of the ruined routes.
# The shares of trials that cut a route in two, remove a whole route, start a new route, and change
# a vehicle.
SPLIT, CLEAR, NEW_ROUTE, NEW_VEHICLE = 0.005, 0.005, 0.005, 0.2
# The most that an exchange of tails may add: in costs per customer, and in units of overload.
TAILS_COST, TAILS_OVERLOAD = 5.0, 4.0
# The most left-out customers that a trial tries to insert, and the number if it starts a route.
INVITED, INVITED_TO_NEW_ROUTE = 8, 25
GREED = 2.0  # A trial inserts an optional customer at up to this multiple of its prize.
# Prizes count this many times at the start of an annealing, and once from this progress on. Routes
# are poor while it is hot, and one that is given up then is seldom opened again.
FIRST_PRIZE_SCALE, PRIZE_SCALE_ENDS = 1.3, 0.5
# An annealing credits each route with ROUTE_BONUS * temperature * min(customers / WHOLE_ROUTE, 1).
# A new route pays only after many further trials, so annealing alone keeps too few long routes.
ROUTE_BONUS, WHOLE_ROUTE = 2.5, 8
GENERAL_HOT, GENERAL_COLD = 3.0, 1.0  # Multiples of the plain temperatures for small sizes.
GENERAL_HOTTEST = 6.0  # The start temperature of every third member.
MEMBER_COLD = 0.1  # The last temperature of every member.


def lenient_share(customers: int, has_closed_roads: bool) -> float:
    """The share of lenient trials, where one more customer can make a route feasible or cheaper.

    It was chosen by judgement. With many customers, a shortcut is seldom the only way.
    """
    return max(min(0.25, (5 / customers) ** 2), 0.1 * has_closed_roads)


# Its penalties. One on overload is in costs per customer, and one on overtime in the cost of
# driving for that time. These are the least and the first values.
LEAST_PENALTIES, FIRST_PENALTIES = (1.0, 0.3), (1.5, 1.0)
ONLY_LOADS = 1.8  # Both on overload are this many times higher without windows, prizes or a fleet.
GENERAL_RISE, GENERAL_FALL = 0.15, 0.022  # As PENALTY_RISE, and its opposite for feasible routes.
# All penalties are raised together while more than a share of the routes breaks that limit. The
# share falls from the first to the second number. Their logarithm moves at most at this rate.
INFEASIBLE_SHARES, LEVEL_RATE = (0.2, 0.001), 100.0

# Short budgets. Fitted on invented days of `benchmarks.vroom_days`.
GENERAL_LEAST_HOT = 1.5  # The least first temperature, because insertion builds a poor start.


def haste(per_customer: float) -> float:
    """The factor on GENERAL_RISE and GENERAL_FALL, so that penalties adapt within the budget."""
    return float(np.clip(400 / max(per_customer, 1.0), 1, 5))


# Saving vehicles. Fitted on files of LiLim that `experiment=complete` leaves out.
SAVING_SHARE, SAVING_FAILURES = 0.6, 2  # It stops at this share of the budget, or so many failures.
# An attempt fails after this share of the budget without progress, divided by the missing orders.
SAVING_PATIENCE = 0.4
SAVING_TEMPERATURE, SAVING_SLICE = 2.0, 200
# The first cost of an absence, and its rise in each trial, in costs per customer.
FIRST_ABSENCE, ABSENCE_RISE = 20.0, 1.0
NEAR_ABSENT = 0.7  # The share of trials that ruin near the missing order that they try.
# The same under a rule that ties customers together. Fitted on LiLim with pairs stated as a rule.
# The shares of the budget for the first annealing and for each attempt, and the most attempts.
TIED_FREE_SHARE, TIED_ATTEMPT_SHARE, TIED_ATTEMPTS = 0.55, 0.1, 3
TIED_LEAST_BUDGET = 200  # In iterations per customer. A smaller budget is not split.
TIED_HOT = 0.3  # An attempt's first temperature, as a multiple of the usual one.

# Choosing whom to serve where not all fit. Fitted on invented days of `benchmarks.vroom_days`.
CHOOSING_SHARE = 0.85  # Its share of the budget.
CHOOSING_ABSENCE = 8.0  # What leaving out the least important order costs, in costs per customer.
CHOOSING_HOT, CHOOSING_PENALTIES = 4.0, 1.5  # Multiples of the usual first values.
CHOOSING_RISE, CHOOSING_FALL = 0.3, 0.06  # In place of GENERAL_RISE and GENERAL_FALL.
# This share of the trials with a left-out order inserts by prize / (LEAST_LOAD + load / mean load),
# times a random factor between 1 and 1 + WORTH_NOISE.
BY_WORTH, LEAST_LOAD, WORTH_NOISE = 0.75, 0.1, 0.5

# Its walks. Chosen by judgement, and checked on files of LiLim, MTVRPTWR and GVRP that
# `experiment=complete` leaves out.
FEW_ROUTES = 12  # With up to this many routes, an insertion tries all of them.
MERGED_TRIPS = 0.2  # The share of the reloads before removed customers that go with them.

# Its breeding: the share of mutations, and the temperatures and passes of the local annealings.
GENERAL_MUTATION_SHARE = 0.4
GENERAL_EDUCATED_NEIGHBOURS, GENERAL_EDUCATION, GENERAL_EDUCATION_PASSES = 2, (0.3, 0.12, 0.05), 6
GENERAL_REHEATING, GENERAL_REHEATING_PASSES = (4.0, 2.0, 1.0, 0.5, 0.25, 0.1), 15

# Its rules. Chosen by judgement, and checked on X and CMT.

BREACH = 1.0  # The overload that a rule's typical excess counts as.
REVERSE = 0.03  # The share of trials that reverse a route, where a rule depends on the order.
MOST_ASKED = 30  # The most places of one insertion about which the rules are asked.
# So many first insertions, and then one in so many, ask about places that seem unable to win.
FIRST_PROBES, PROBE_EVERY = 3000, 200
PROBING_LEEWAY = 1.0  # With bounds: those whose bound is so many costs per customer too high.
# Rules count as monotone while insertions remove at most this share of the breach that they add,
# and none lowers a route's cost by this many costs per customer.
RARELY, CLEARLY_LOWER = 0.02, 0.2


def between(first: float, last: float, share: float) -> float:
    """Geometric interpolation: ``first`` at a share of 0, and ``last`` at 1."""
    return float(first * (last / first) ** share)
