// Private to uriel: not installed.
#pragma once

#include "engine/b/event_b/context.hpp"
#include "frontend/pog/document.hpp"
#include "frontend/rodin/formula_parser.hpp"

#include <deque>
#include <map>
#include <variant>

namespace uriel::frontend::rodin {

using pog::Node;

/// A `poPredicateSet`, once it has been read.
struct PredicateSet {
    const PredicateSet* parent = nullptr;
    /// An identifier of a type that a theory defines has the fault that it gives when it is used.
    std::map<std::string, std::variant<logic::Term, BadFormula>, std::less<>> identifiers;
    std::map<std::string, logic::Terms, std::less<>> named; ///< the conjuncts of each predicate
    logic::Terms predicates;
    std::shared_ptr<const engine::b::event_b::Context> context;
    /// Something of a theory that it, or a set above it, uses.
    std::string theory;
};

/// The names along one of Rodin's handles, `/Project/M.bpo|type#name|type#name`, without the path.
std::vector<std::string> names_in(std::string_view handle);

/// A file's sets of hypotheses. Each is read once, when it is first asked for.
class PredicateSets {
public:
    /// Takes the top-level sets. Where the file `has_theories`, any symbol may be theirs.
    PredicateSets(pog::Document& document, const std::string& text, const std::vector<Node>& sets,
                  bool has_theories);

    /// Null when it or a set above it has a fault, which has been reported.
    const PredicateSet* read(Node element);
    /// A top-level set that has been read; else null.
    [[nodiscard]] const PredicateSet* named(const std::string& name) const;
    /// The formula of a `poPredicate`. Nothing after an error, or when it uses a `theory`.
    std::optional<logic::Term> predicate(Node element, const PredicateSet& scope,
                                         std::string& theory);

private:
    /// Empty for a set that has none. Throws a `Fault`.
    [[nodiscard]] Node parent_of(Node element) const;
    const PredicateSet* read_below(Node element, const PredicateSet* parent);
    bool declare(Node element, PredicateSet& set);
    [[nodiscard]] bool is_about_theory(const BadFormula& fault) const;
    void report(Node element, const char* attribute, const BadFormula& fault);

    pog::Document* document_;
    const std::string* text_;
    bool has_theories_;
    std::map<std::string, Node> elements_;
    std::map<Node, const PredicateSet*> read_;
    std::deque<PredicateSet> sets_;
};

} // namespace uriel::frontend::rodin
