// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <cstddef>
#include <memory>

namespace uriel::engine::semantics {

/// What is known along a path, oldest first. Copies share what they have in common.
class Hypotheses {
public:
    void add(logic::Term formula);
    /// Keeps the longest beginning that the other has too.
    void keep_common(const Hypotheses& other);

    [[nodiscard]] std::size_t size() const { return last_ ? last_->size : 0; }
    /// From that position on.
    [[nodiscard]] logic::Terms from(std::size_t position) const;

private:
    struct Link {
        std::shared_ptr<const Link> before;
        logic::Term formula;
        std::size_t size = 0;
    };

    std::shared_ptr<const Link> last_;
};

} // namespace uriel::engine::semantics
