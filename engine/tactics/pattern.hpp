#pragma once

#include "engine/syntax/elaborator.hpp"

#include <string_view>
#include <vector>

namespace uriel::engine::tactics {

struct Match {
    syntax::Bindings bindings;
    syntax::Choices choices;
    std::vector<std::string_view> metavariables; ///< that this pattern has bound
};
using Matches = std::vector<Match>;

/// Matches the pattern of an `applies to` against a program. It throws what an elaborator throws.
class Matcher {
public:
    Matcher(const syntax::Names& names, Scope scope) : names_(names), scope_(std::move(scope)) {}

    /// Every way in which it matches, the likeliest first.
    Matches program(const syntax::Node& pattern, const Program& program, Match match);

    /// When there was no match: the part that came last, as "`not guard` does not match `r < b`".
    [[nodiscard]] std::string mismatch() const;
    [[nodiscard]] std::size_t work() const { return work_; }

private:
    using Node = syntax::Node;
    using Term = logic::Term;

    template <class Step> Matches each(Matches matches, const Step& step);
    Matches refuse(const Node& pattern, std::variant<Term, Program, logic::Terms> met);
    syntax::Elaborator elaborator(const Match& match) const;
    [[nodiscard]] bool is_open(const Node& pattern, const Match& match) const;
    [[nodiscard]] bool has_open(const Node& pattern, const Match& match) const;
    static Match bind(const Node& name, syntax::Value value, Match match);

    [[nodiscard]] logic::Terms meaning(const Node& pattern, const Match& match,
                                       logic::Type met) const;

    Matches term(const Node& pattern, Term term, Match match);
    Matches operands(const Node& pattern, Term term, Match match);
    Matches chain(const Node& pattern, std::size_t last, Term term, Match match);
    Matches application(const Node& pattern, Term term, Match match);
    Matches data(const Node& pattern, Term term, Match match);
    Matches binder(const Node& pattern, Term term, Match match);
    Matches unsubstituted(const Node& pattern, Term term, const Match& match);
    Matches terms(const Node& patterns, const logic::Terms& terms, Match match);
    Matches type(const Node& pattern, const logic::Domain& domain, Match match);

    Matches type_parts(const Node& pattern, const logic::Domain& domain, Match match);

    Matches frame(const Node& patterns, logic::Terms variables, Match match);
    Matches share_out(std::span<const Node* const> open, logic::Terms variables,
                      const Match& match);
    Matches declarations(const Node& pattern, const Declarations& declared, Match match);
    Matches parameters(const Node& pattern, const Parameters& declared, Match match);
    Matches name(const Node& pattern, const std::string& spelling, Match match);
    Matches named(const Node& pattern, const Program& program, Match match);
    Matches sequence(const Node& pattern, const Program& program, Match match);
    Matches guarded_commands(std::span<const Node> branches, const Program& program, Match match);
    Matches procedure(const Node& pattern, const Program& program, Match match);
    Matches part(const Node& pattern, const Program& program, std::size_t position,
                 Matches matches);
    Matches same_form(const Node& pattern, const Program& program, Match match);

    const syntax::Names& names_;
    Scope scope_;
    const logic::Terms* frame_ = nullptr;
    const Node* refused_ = nullptr;
    std::variant<Term, Program, logic::Terms> met_;
    std::size_t work_ = 0;
};

template <class Step> Matches Matcher::each(Matches matches, const Step& step) {
    if (matches.size() == 1) {
        return step(std::move(matches[0]));
    }
    Matches all;
    for (Match& match : matches) {
        for (Match& longer : step(std::move(match))) {
            all.push_back(std::move(longer));
        }
    }
    return all;
}

/// A list of one, moved in.
inline Matches only(Match match) {
    Matches matches;
    matches.push_back(std::move(match));
    return matches;
}

} // namespace uriel::engine::tactics
