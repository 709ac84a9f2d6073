#include "curriculum/reasons/purposes.hpp"

#include "curriculum/model/counting.hpp"

namespace courseswarm::curriculum {

Ragged<int> goals_served(const Ragged<int>& taught, std::span<const int> owners,
                         const Ragged<int>& goals, const Ragged<int>& known) {
    Ragged<int> served;
    std::vector<int> places;
    for (int enrolment = 0; enrolment < taught.size(); ++enrolment) {
        const int student = owners[enrolment];
        int place = static_cast<int>(goals.start(student));
        places.clear();
        for (int goal : goals[student]) {
            if (contains(taught[enrolment], goal) && !contains(known[student], goal))
                places.push_back(place);
            ++place;
        }
        served.push_back(places);
    }
    return served;
}

std::vector<bool> would_be_served(const ProblemData& problem, std::span<const int> students,
                                  const Ragged<int>& taught) {
    std::vector<bool> served;
    Counting counting(problem);
    for (int row = 0; row < taught.size(); ++row) {
        const int student = students[row];
        std::vector<int> known(problem.knows[student].begin(), problem.knows[student].end());
        known.insert(known.end(), taught[row].begin(), taught[row].end());
        served.push_back(std::ssize(counting.count(student, known)) == problem.goals(student));
    }
    return served;
}

}  // namespace courseswarm::curriculum
