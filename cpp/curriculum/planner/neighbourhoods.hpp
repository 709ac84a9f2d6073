// Groups of students who compete for the same seats, and so can make room for each other.
#pragma once

#include <vector>

#include "curriculum/master/decomposition.hpp"
#include "support/random.hpp"

namespace courseswarm::curriculum {

class Neighbourhoods {
  public:
    explicit Neighbourhoods(const Decomposition& parts);

    // Up to `size` students, drawn from those who want one objective, then those who want what is
    // taught with it, and so on outward.
    std::vector<int> draw(int size, Random& random) const;

  private:
    const Decomposition& parts_;
    Ragged<int> wanting_;  // students, by objective
};

}  // namespace courseswarm::curriculum
