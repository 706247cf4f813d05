#pragma once

#include "engine/laws/refinement.hpp"

#include <cstddef>
#include <string_view>
#include <vector>

namespace uriel::engine {

/// A program under refinement, with a focus. It is a zipper: a step costs what it changes and how
/// far the focus moves, whatever the size of the program. It holds nothing but refinements, so the
/// program cannot change without what that owes.
class Derivation {
public:
    /// The focus starts as the whole program, which has no `malformation`.
    Derivation(Scope scope, Program start);

    [[nodiscard]] const Program& focus() const { return so_far_.after(); }
    /// The scope of the focus.
    [[nodiscard]] const Scope& scope() const { return so_far_.scope(); }
    /// In the whole program.
    [[nodiscard]] std::size_t open_specifications() const;
    /// How many of them stand left of the focus.
    [[nodiscard]] std::size_t open_before_focus() const;

    /// Counts from 0, a procedure's body before its main program. False when there are too few.
    bool focus_on_specification(std::size_t position);
    void focus_on_program();
    /// On the leftmost block that declares it. False when there is none.
    bool focus_on_procedure(std::string_view name);
    void focus_on_part(std::size_t position);

    /// Takes a refinement of `focus()` in `scope()`, whose result becomes the focus.
    void refine(const Refinement& refinement);

    /// The whole program, in time proportional to the depth of the focus. See also `collected`.
    [[nodiscard]] Program program() const;
    /// From the start to the whole program, owing what each step owed, in their order. It costs as
    /// `program` does.
    [[nodiscard]] Refinement refinement() const;

private:
    struct Level {
        Refinement parent; // until the focus entered its part at `position`
        std::size_t position;
        std::size_t open_before; // in the whole program, outside that part
        std::size_t open_after;

        [[nodiscard]] Refinement around(const Refinement& part) const;
    };
    void focus_on_parent();

    std::vector<Level> path_;
    Refinement so_far_; // of the focus, since it was entered
};

} // namespace uriel::engine
