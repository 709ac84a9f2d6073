// Every method, with its published settings.
#pragma once

#include "optimize/method.hpp"

namespace courseswarm::optimize {

Steps hpso_ga(Run& run);
Steps pso(Run& run);
Steps cso(Run& run);
Steps alcpso(Run& run);
Steps hpso_tvac(Run& run);
Steps lips(Run& run);
Steps dllso(Run& run);
Steps automatic(Run& run);

struct Method {
    std::string name;
    Steps (*start)(Run&);
    int smallest_swarm;
    Options defaults;
    bool sizes_itself = false;
};

inline const std::vector<Method> kMethods = {
    {"hpso-ga",
     hpso_ga,
     2,
     {{"crossover", true}, {"update", true}, {"mutation", true}, {"mutation_rate", 0.05}}},
    {"pso", pso, 2, {{"inertia", 0.7298}, {"cognitive", 1.49618}, {"social", 1.49618}}},
    {"cso", cso, 2, {{"phi", 0.0}}},
    {"alcpso", alcpso, 2, {}},
    {"hpso-tvac", hpso_tvac, 2, {}},
    {"lips", lips, 6, {}},
    {"dllso", dllso, 8, {{"phi", 0.4}}},
    {"auto", automatic, 1, {}, true},
};

}  // namespace courseswarm::optimize
