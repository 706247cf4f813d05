// Private to uriel: not installed.
#pragma once

#include "engine/items/holes.hpp"
#include "engine/program/scope.hpp"
#include "engine/syntax/node.hpp"

#include <deque>
#include <functional>
#include <memory>

namespace uriel::engine {
class Refinement;
}

namespace uriel::engine::syntax {

/// What a hole's term is for, which says what it may mention.
enum class Purpose : std::uint8_t { Code, Specification, Measure };

struct Site {
    Hole hole;
    std::size_t step = 0;
    Purpose purpose = Purpose::Code;
    bool is_operand = false; ///< so that its filling may need brackets
    bool is_met = true;      ///< when the text was last elaborated
    Scope scope;
    /// What stands for it while it is open: an uninterpreted function of the variables that it may
    /// mention. Substitution then takes it through the laws like any other term.
    logic::Term term;
    std::string focus;                   ///< of `auto`, which is filled anew for each
    std::shared_ptr<const Node> filling; ///< null while it is open
    std::vector<std::string> notes;      ///< on why it is open
};

/// The holes of one item. Its text is elaborated first to meet them, and again with their fillings.
class Holes {
public:
    /// The same one for the same step, kind, place and focus.
    Site& meet(HoleKind kind, Place place, const std::string& focus = {});
    /// Gives a site its `term`, unless it has one.
    logic::Term open(Site& site, Purpose purpose, const Scope& scope, logic::Type type);
    /// The filling of an `auto`, or null.
    const Node* derivation(Place place, const Scope& scope, const Program& focus);
    /// The same hole, once it turns out to be a whole variant.
    logic::Term as_measure(logic::Term hole);
    /// A hole that stands nowhere in the text.
    logic::Term invent(Purpose purpose, const Scope& scope, logic::Type type);

    std::deque<Site> sites;
    std::size_t step = 0;
    /// The initial values that a specification may mention here.
    logic::Terms initials;
    /// Whether a loop goes without an annotation that is not filled.
    bool omits_open_annotations = false;
    /// Looks for the filling of an `auto`.
    std::function<void(Site&, const Scope&, const Program&)> derive;
    /// The first outcome of a tactic, with the names that the current step sees.
    std::function<std::optional<Refinement>(const Node&, const Scope&, const Program&)> replay;
};

struct Environment;
/// Code as it is written, with an open hole for each `?`.
Program with_open_holes(const Environment& environment, const Node& code);

bool is_hole(logic::Term term);
bool has_hole(logic::Term term);
/// Its position among the `sites`.
std::size_t number_of(logic::Term hole);

} // namespace uriel::engine::syntax
