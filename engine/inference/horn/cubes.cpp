#include "engine/inference/horn/cubes.hpp"

#include "engine/inference/problem/wording.hpp"
#include "logic/terms/build.hpp"

namespace uriel::engine::inference {

void Cubes::admit(const Point& reachable) {
    constexpr std::size_t word = 64;
    const std::uint64_t bit = std::uint64_t{1} << (count_ % word);
    const std::size_t words = count_++ / word + 1;
    admitted_.resize(words);
    admitted_.back() |= bit;
    for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
        true_at_[atom].resize(words);
        true_at_[atom].back() |= reachable[atom] ? bit : 0;
    }
}

std::optional<Term> Cubes::excluding(const Point& point) const {
    std::vector<Bits> agrees = true_at_;
    for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
        for (std::size_t word = 0; !point[atom] && word < admitted_.size(); ++word) {
            agrees[atom][word] ^= admitted_[word];
        }
    }
    const auto is_unreached = [&](std::size_t a, std::size_t b, std::size_t c) {
        for (std::size_t word = 0; word < admitted_.size(); ++word) {
            if ((agrees[a][word] & agrees[b][word] & agrees[c][word]) != 0) {
                return false;
            }
        }
        return true;
    };
    const auto denied = [&](std::size_t atom) {
        return point[atom] ? opposite(atoms_[atom]) : atoms_[atom];
    };
    // The earlier atoms are the likelier, so the last of each choice moves slowest.
    for (std::size_t a = 0; a < atoms_.size(); ++a) {
        if (is_unreached(a, a, a)) {
            return denied(a);
        }
    }
    for (std::size_t b = 0; b < atoms_.size(); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            if (is_unreached(a, b, b)) {
                return logic::either(denied(a), denied(b));
            }
        }
    }
    for (std::size_t c = 0; c < atoms_.size(); ++c) {
        for (std::size_t b = 0; b < c; ++b) {
            for (std::size_t a = 0; a < b; ++a) {
                if (is_unreached(a, b, c)) {
                    return logic::disjunction(Terms{denied(a), denied(b), denied(c)});
                }
            }
        }
    }
    return std::nullopt;
}

} // namespace uriel::engine::inference
