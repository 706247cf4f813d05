#pragma once

#include "engine/items/item.hpp"
#include "engine/laws/law.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

namespace uriel::engine {

class Refinement;
using LawOutcome = std::variant<Refinement, Refusal>;

/// One use of a law, as `show` prints it.
struct LawUse {
    const Law* law = nullptr;
    LawArguments arguments;
    Program before;
    Program after;
    std::vector<Owed> owes;
    Scope scope;
};

/// The theorem that, in a scope, one program is refined by another if some obligations hold. Only
/// the laws and the congruences below make one, so a faulty tactic can only fail. Pieces that do
/// not fit (a program fits when it is the same object) throw `std::logic_error`. One shared
/// pointer: joining refinements copies neither programs nor obligations.
class Refinement {
public:
    /// New constructs get the given line. Arguments of the wrong kind or type are refused.
    static LawOutcome by_law(const Law& law, const Scope& scope, const Program& program,
                             LawArguments arguments, int line = 0);
    /// Every program refines itself.
    static Refinement identity(const Scope& scope, const Program& program);
    /// `next` starts from this one's result.
    [[nodiscard]] Refinement then(const Refinement& next) const;
    /// Each part of the program is refined in its scope, `scope.inside(program, position)`.
    static Refinement of_parts(const Scope& scope, const Program& program,
                               std::span<const Refinement> parts);
    static Refinement of_part(const Scope& scope, const Program& program, std::size_t position,
                              const Refinement& part);
    /// Regroups a sequence to have `count` parts: two are parted at its last `;`, and more are its
    /// `statements`. Nothing when it is no sequence, or has another number of statements.
    static std::optional<Refinement> regrouped(const Scope& scope, const Program& program,
                                               std::size_t count);

    [[nodiscard]] const Scope& scope() const;
    [[nodiscard]] const Program& before() const;
    [[nodiscard]] const Program& after() const;

    /// In order. Obligations are built when first asked for, and are the same objects ever after.
    [[nodiscard]] std::vector<Owed> owed() const;
    [[nodiscard]] std::vector<LawUse> uses() const;

private:
    struct Node;
    explicit Refinement(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

    std::shared_ptr<const Node> node_;
};

} // namespace uriel::engine
