// A whole plan as integers, with its score kept up to date.
//
// Each student has a row of 16-bit cells: how many of their four terms they fail, then their
// slots, the filled ones first. Copying a row therefore copies its score. Rows are grouped in
// blocks with a 64-bit digest each. The genomes of a swarm soon agree almost everywhere, so
// copying and crossing skip the blocks whose digests agree.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "curriculum/paper/coding.hpp"
#include "support/random.hpp"
#include "swarm/operators.hpp"

namespace courseswarm::curriculum::paper {

class Genome {
  public:
    // Every slot is empty, and no failure is counted until `set` says so. Only genomes of one
    // coding may meet, and it must outlive them.
    Genome(const ProblemData& problem, const Coding& coding);

    Genome(const Genome&) = default;
    Genome(Genome&&) = default;
    Genome& operator=(const Genome& other);
    Genome& operator=(Genome&&) = default;

    static std::size_t bytes(const ProblemData& problem, const Coding& coding);

    // Summed over the students, of Eq. 5, 6, 8 and 9.
    std::int64_t failures() const { return failures_; }
    // Offerings that fail Eq. 7.
    int overfull() const { return overfull_; }

    // A student's filled slots.
    void get(int student, std::vector<Gene>& genes) const;
    void set(int student, std::span<const Gene> genes, int failures);

    // Copies these students from `source`.
    void take(const Genome& source, swarm::Segment students);

    // Copies each student from `source` with some probability.
    void take_some(const Genome& source, double chance, Random& random);

    // Calls visit(student) for each one whose genes differ in `other`.
    template <class Visit>
    void for_each_difference(const Genome& other, Visit&& visit) const {
        for (int block = 0; block < std::ssize(digests_); ++block) {
            if (digests_[block] == other.digests_[block]) continue;
            for (unsigned left = differences(other, block); left != 0; left &= left - 1) {
                visit(block * kBlock + std::countr_zero(left));
            }
        }
    }

    double velocity = 0;  // the chance of taking a student from the winner

  private:
    using Word = std::uint64_t;
    static constexpr int kBlock = 16;  // students
    static constexpr int kCellsInWord = 4, kCellBits = 16;

    static int words_in_row(const Coding& coding) { return coding.most_slots() / kCellsInWord + 1; }
    static int blocks(const ProblemData& problem) {
        return (problem.student_count() - 1) / kBlock + 1;
    }
    static Gene cell(const Word* row, unsigned index) {
        return static_cast<Gene>(row[index / kCellsInWord] >> index % kCellsInWord * kCellBits);
    }

    Word* row(int student) { return words_.data() + std::ptrdiff_t{student} * stride_; }
    const Word* row(int student) const { return words_.data() + std::ptrdiff_t{student} * stride_; }

    // A bit for each student of the block.
    unsigned differences(const Genome& other, int block) const;
    void take_rows(const Genome& source, int block, unsigned differing, unsigned wanted);
    void count(int student, int sign);
    void digest(int block);

    const Coding* coding_;
    int stride_;  // words in a row
    int overfull_ = 0;
    std::int64_t failures_ = 0;
    std::vector<Word> words_, digests_;
    std::vector<int> free_seats_;  // per offering; negative if it is overfull
};

}  // namespace courseswarm::curriculum::paper
