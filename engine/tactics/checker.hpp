#pragma once

#include "engine/laws/law.hpp"
#include "engine/syntax/elaborator.hpp"

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

namespace uriel::engine::tactics {

/// Finds what is wrong in tactics before any is run: unknown laws, tactics and names, arguments of
/// the wrong number or kind, and ill-typed terms. Which locals are in scope at a step shows only
/// when it is taken, so each one that a step so far may have declared counts as known.
class Checker {
public:
    using Report = std::function<void(const syntax::Error&)>;

    Checker(syntax::Environment environment, Report report)
        : environment_(std::move(environment)), report_(std::move(report)) {}

    /// Give these two a development's steps and `let`s in their order.
    void step(const syntax::Node& tactic);
    void let(const syntax::Node& name, const syntax::Node& value);
    void procedure(const syntax::Node& name);
    /// Reports every unknown name of a `spec`, where elaboration would stop at the first.
    bool program(const syntax::Node& written);
    /// After a step that could not be read, no name can be called unknown.
    void allow_any_name() { any_name_ = true; }
    void definition(const syntax::TacticDefinition& tactic);

private:
    using Node = syntax::Node;
    /// What an argument has to be.
    enum class Shape : std::uint8_t {
        Formula,
        Postcondition,
        Integer,
        Term,
        Name,
        Target,
        NewName,
        Declaration,
        Formal,
        Parameter,
        Assignment,
        Call,
        Program,
        Tactic,
        Anything,
    };
    struct Wanted {
        Shape shape;
        bool many = false;
        bool or_declaration = false;

        bool operator==(const Wanted& other) const = default;
    };
    static Wanted wanted_by(const LawParameter& parameter);
    static Wanted wanted_by(const Node& parameter);
    Wanted wanted_by(const syntax::TacticDefinition& tactic, std::size_t position);
    void gather_uses(const Node& tactic, const std::string& name, const syntax::Names& tactics,
                     std::vector<Wanted>& uses);
    static bool has_shape(const Node& node, Shape shape);
    static std::string_view describe(Shape shape);

    void collect(const Node& node, const syntax::Names& tactics);
    void declare(const Node& group);
    void bind_names_in(const Node& node);
    void loosen(const std::string& name, syntax::Place place);
    [[nodiscard]] bool is_known(const std::string& name) const;
    [[nodiscard]] bool is_function(const std::string& name) const;
    [[nodiscard]] bool is_bound(const std::string& name) const;
    [[nodiscard]] const Law* law_called(const std::string& name) const;

    void tactic(const Node& node);
    void law(const Node& call);
    void call(const Node& call);
    void pattern(const Node& node, bool in_term);
    void arguments(std::span<const Node> group, Wanted wanted, const std::string& signature);
    void argument(const Node& node, Wanted wanted, const std::string& signature);
    void anything(const Node& node);
    void elaborate(const Node& node, Shape shape, const std::string& signature);
    /// Reports unknown names. False when some name's type is not known.
    bool scan(const Node& node);
    bool scan_name(const Node& node);
    bool scan_binder(const Node& node);
    bool scan_match(const Node& node);
    static syntax::Place name_place(const Node& call);
    void reported(const std::function<void()>& check);

    syntax::Environment environment_;
    Report report_;
    std::unordered_set<std::string> loose_; // may be in scope, with a type that is not known
    std::vector<std::string> bound_;        // parameters, metavariables, those of `mu` and `con`
    std::vector<std::string> quantified_;
    std::unordered_set<const syntax::TacticDefinition*> collected_;
    std::map<const Node*, Wanted> inferred_; // by parameter
    bool any_name_ = false;
    std::size_t unknown_names_ = 0;
};

} // namespace uriel::engine::tactics
