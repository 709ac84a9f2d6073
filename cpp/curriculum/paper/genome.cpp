#include "curriculum/paper/genome.hpp"

#include <algorithm>

namespace courseswarm::curriculum::paper {

Genome::Genome(const ProblemData& problem, const Coding& coding)
    : coding_(&coding),
      stride_(words_in_row(coding)),
      words_(std::size_t{kBlock} * blocks(problem) * stride_),
      digests_(blocks(problem)) {
    for (int block = 0; block < blocks(problem); ++block) digest(block);
    for (const Offering& offering : problem.offerings) free_seats_.push_back(offering.capacity);
    free_seats_.push_back(kUnlimited / 2);  // for empty slots, which never fill it
}

std::size_t Genome::bytes(const ProblemData& problem, const Coding& coding) {
    return sizeof(Genome) + sizeof(int) * (problem.offerings.size() + 1) +
           sizeof(Word) * blocks(problem) * (std::size_t{kBlock} * words_in_row(coding) + 1);
}

Genome& Genome::operator=(const Genome& other) {
    if (words_.size() != other.words_.size()) return *this = Genome(other);  // it was moved from
    const int blocks = static_cast<int>(digests_.size());
    for (int block = 0; block < blocks; ++block) {
        if (digests_[block] == other.digests_[block]) continue;
        const int first = block;
        while (block + 1 < blocks && digests_[block + 1] != other.digests_[block + 1]) ++block;
        std::copy(other.row(first * kBlock), other.row((block + 1) * kBlock), row(first * kBlock));
    }
    digests_ = other.digests_;
    free_seats_ = other.free_seats_;
    overfull_ = other.overfull_;
    failures_ = other.failures_;
    velocity = other.velocity;
    return *this;
}

void Genome::get(int student, std::vector<Gene>& genes) const {
    genes.clear();
    for (int slot = 1; slot <= coding_->slots(student); ++slot) {
        if (const Gene gene = cell(row(student), slot); gene != kEmpty) genes.push_back(gene);
    }
}

void Genome::set(int student, std::span<const Gene> genes, int failures) {
    count(student, -1);
    Word* const words = row(student);
    words[0] = failures;
    std::fill(words + 1, words + stride_, 0);
    for (unsigned slot = 1; slot <= genes.size(); ++slot) {
        words[slot / kCellsInWord] |= Word{genes[slot - 1]} << slot % kCellsInWord * kCellBits;
    }
    count(student, 1);
    digest(student / kBlock);
}

void Genome::take(const Genome& source, swarm::Segment students) {
    for (int block = students.begin / kBlock; block * kBlock < students.end; ++block) {
        if (digests_[block] == source.digests_[block]) continue;
        const int begin = std::max(students.begin - block * kBlock, 0);
        const int end = std::min(students.end - block * kBlock, kBlock);
        take_rows(source, block, differences(source, block), (1u << end) - (1u << begin));
    }
}

void Genome::take_some(const Genome& source, double chance, Random& random) {
    for (int block = 0; block < std::ssize(digests_); ++block) {
        if (digests_[block] == source.digests_[block]) continue;
        const unsigned differing = differences(source, block);
        unsigned wanted = 0;
        for (unsigned left = differing; left != 0; left &= left - 1) {
            wanted |= unsigned{random.chance(chance)} << std::countr_zero(left);
        }
        take_rows(source, block, differing, wanted);
    }
}

unsigned Genome::differences(const Genome& other, int block) const {
    unsigned found = 0;
    for (int word = 0; word < stride_; ++word) {
        const Word *mine = row(block * kBlock) + word, *theirs = other.row(block * kBlock) + word;
        for (int i = 0; i < kBlock; ++i) {
            found |= unsigned{mine[i * stride_] != theirs[i * stride_]} << i;
        }
    }
    return found;
}

void Genome::take_rows(const Genome& source, int block, unsigned differing, unsigned wanted) {
    const unsigned taken = differing & wanted;
    for (unsigned left = taken; left != 0; left &= left - 1) {
        const int student = block * kBlock + std::countr_zero(left);
        count(student, -1);
        for (int i = 0; i < stride_; ++i) row(student)[i] = source.row(student)[i];
        count(student, 1);
    }
    if (taken == differing) {
        digests_[block] = source.digests_[block];
    } else if (taken != 0) {
        digest(block);
    }
}

// Adds a student's failures and seats to the totals, or takes them out.
inline void Genome::count(int student, int sign) {
    const Word* const words = row(student);
    const int* const offerings = coding_->offerings(student).data();
    const int slots = coding_->slots(student);
    int overfull = 0;
    for (int slot = 1; slot <= slots; ++slot) {
        int& free = free_seats_[offerings[cell(words, slot)]];
        overfull += sign * (free == (sign > 0 ? 0 : -1));
        free -= sign;
    }
    overfull_ += overfull;
    failures_ += sign * cell(words, 0);
}

void Genome::digest(int block) {
    const Word* const words = row(block * kBlock);
    Word sum = 0;
    for (int i = 0; i < kBlock * stride_; ++i) sum += mix(words[i] ^ 0x9e3779b97f4a7c15 * (i + 1));
    digests_[block] = sum;
}

}  // namespace courseswarm::curriculum::paper
