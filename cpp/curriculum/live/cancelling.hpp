// What else must go when a course is cancelled.
#pragma once

#include "curriculum/model/catalogue.hpp"

namespace courseswarm::curriculum {

// The course, and the sections that could be taken only with it. With the last lab go its
// lectures, since a catalogue without labs would not ask for one.
std::vector<int> with_dependants(Catalogue catalogue, int course);

}  // namespace courseswarm::curriculum
