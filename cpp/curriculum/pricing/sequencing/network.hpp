// A student's options as a project to be scheduled. Options that teach the same are the modes of
// one activity, and what they require makes the arcs between activities.
#pragma once

#include <memory>
#include <vector>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {

struct Candidates;

struct Network {
    // Something that an activity needs. Any one of its arcs may supply it.
    struct Precedence {
        int activity, first_arc, end_arc;
        int first_message;  // of one for each mode of the activity
    };
    struct Arc {
        int precedence, supplier;
        int first_message;  // of one for each mode of the supplier
        int first_cut;      // of one for each mode of the activity
    };
    // An activity that would count toward a request; kNone if the student knows its target.
    struct Way {
        int activity, rank, target;
    };

    // Null if the student's problem is more one of covering than of order, or too large.
    static std::unique_ptr<const Network> of(const ProblemData& problem, const Candidates& own);

    int activity_count() const { return modes.size(); }
    int mode_count(int activity) const { return static_cast<int>(modes[activity].size()); }
    int omitted(int activity) const { return mode_count(activity) - 1; }
    std::span<const Arc> arcs_of(const Precedence& precedence) const {
        return std::span(arcs).subspan(precedence.first_arc,
                                       precedence.end_arc - precedence.first_arc);
    }

    // For each mode of the activity, how many of the supplier's first modes could be in time. A
    // mode that does without the supplier has all of them, the omitted one too.
    const int* cuts_of(const Arc& arc) const { return cuts.data() + arc.first_cut; }

    // Options by activity, the soonest to end first, and last kNone for omitting it. Suppliers come
    // before what they supply, except around a cycle.
    Ragged<int> modes;
    std::vector<Precedence> precedences;
    std::vector<Arc> arcs;
    std::vector<int> cuts;
    int message_count = 0;
    Ragged<int> inputs, outputs;  // by activity: its precedences, and the arcs that it supplies

    Ragged<Way> ways;         // by request, plain goals included
    std::vector<int> wanted;  // likewise: how many goals it stands for
    int target_count = 0;

    std::vector<int> activity_of;  // by option
    Ragged<int> supplies;          // likewise: needs
};

}  // namespace courseswarm::curriculum
