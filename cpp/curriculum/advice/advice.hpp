// What to change in a catalogue. Seat prices and students' claims pick the candidates, and a trial
// confirms each gain. Each search gives only trials that beat `today`, which has no change.
#pragma once

#include "curriculum/advice/trials.hpp"

namespace courseswarm::curriculum::advice {

// Up to `budget` more seats. A seat is one more in a course's capacity, and so in every period in
// which the course runs. It is open to all, and enlarges the course's pool if need be.
std::optional<Trial> place_seats(Trials& trials, const Trial& today, int budget);

// A few extra sections, each to be added alone, and the best first. None is in a period before
// `first_open`.
std::vector<Trial> find_sections(Trials& trials, const Trial& today, int first_open);

// Fewer reserved seats. Those that nobody else would take stay reserved.
std::optional<Trial> release_seats(Trials& trials, const Trial& today);

}  // namespace courseswarm::curriculum::advice
