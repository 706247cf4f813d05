#include "engine/tactics/abbreviate.hpp"
#include "engine/tactics/algebra/algebra.hpp"
#include "engine/tactics/arguments.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

using syntax::Kind;
using syntax::Node;

constexpr std::size_t max_nodes = 500'000;

std::size_t size_of(const Node& node) {
    std::size_t size = 1;
    for (const Node& child : node.children) {
        size += size_of(child);
    }
    return size;
}

/// Counts the nodes that are made, since distributing one operator over another multiplies them.
class Budget {
public:
    Node copy(const Node& node) {
        made_ += size_of(node);
        if (made_ > max_nodes) {
            throw Undecided("the tactic is too large once it is multiplied out");
        }
        return node;
    }

private:
    std::size_t made_ = 0;
};

class Expander {
public:
    Node expand(const Node& node, const syntax::Names& names) {
        switch (node.kind) {
        case Kind::Law: return budget_.copy(node);
        case Kind::Name:
            if (node.text == "skip" || node.text == "fail" || node.text == "abort") {
                return node;
            }
            [[fallthrough]];
        case Kind::Apply:
        case Kind::Tactic: return call(node, names);
        case Kind::Sequence:
        case Kind::Choice:
        case Kind::Structural: break;
        default:
            if (!node.is(Kind::Prefixed) || node.text == "proved") {
                throw Undecided(fmt::format(
                    "`{}` is not made only of laws, `skip`, `fail`, `abort`, `;`, `|`, `!`, "
                    "`succs`, `fails` and structural combinators",
                    abbreviated(to_string(node), 60)));
            }
        }
        Node result{node.kind, node.text, {}, node.place};
        for (const Node& child : node.children) {
            result.children.push_back(expand(child, names));
        }
        return result;
    }

private:
    using Arguments = std::map<std::string, Node>;

    Node call(const Node& site, const syntax::Names& names) {
        const syntax::Symbol* symbol = names.find(syntax::Space::Tactic, site.text);
        if (symbol == nullptr) {
            throw syntax::Error(site.place, unknown_tactic(site.text, names));
        }
        const syntax::TacticDefinition& callee = **symbol->as<const syntax::TacticDefinition*>();
        const Arrangement groups = arrange(callee, site);
        if (std::ranges::count(calling_, &callee) > 0) {
            throw Undecided(fmt::format("tactic `{}` is recursive", callee.name));
        }
        Arguments arguments;
        for (std::size_t i = 0; i < groups.size(); ++i) {
            const Node& parameter = unwrapped(callee.parameters[i]);
            if (!parameter.is(Kind::Name)) {
                throw Undecided(fmt::format("tactic `{}` takes its argument `{}` apart",
                                            callee.name, to_string(parameter)));
            }
            // An argument's own calls mean what they mean to the caller.
            const Node& given = groups[i][0];
            arguments[parameter.text] =
                is_run(callee.body, parameter.text) ? expand(given, names) : given;
        }
        calling_.push_back(&callee);
        Node body = expand(substituted(callee.body, arguments), callee.names);
        calling_.pop_back();
        return body;
    }

    static bool is_run(const Node& tactic, const std::string& name) {
        if (tactic.is(Kind::Law) || tactic.is(Kind::Tactic)) {
            return tactic.is(Kind::Tactic, name) && tactic.children.empty();
        }
        return tactic.is(Kind::Name, name) ||
               std::ranges::any_of(tactic.children,
                                   [&](const Node& part) { return is_run(part, name); });
    }

    Node substituted(const Node& node, const Arguments& arguments) {
        const auto given = arguments.find(node.text);
        const bool mentions =
            node.is(Kind::Name) || (node.is(Kind::Tactic) && node.children.empty());
        if (given != arguments.end() && mentions) {
            return budget_.copy(given->second);
        }
        // Text alone cannot keep a bound name apart from an argument's, nor say what `E0` is.
        const bool initial = node.is(Kind::Name) && node.text.ends_with('0') &&
                             arguments.contains(node.text.substr(0, node.text.size() - 1));
        const bool applied = given != arguments.end() &&
                             (node.is(Kind::Law) || node.is(Kind::Tactic) || node.is(Kind::Apply));
        if (initial || applied || (node.is(Kind::Binder) && !arguments.empty())) {
            throw Undecided(fmt::format("arguments cannot be put into `{}` as text",
                                        abbreviated(to_string(node), 60)));
        }
        Node result{node.kind, node.text, {}, node.place};
        for (const Node& child : node.children) {
            result.children.push_back(substituted(child, arguments));
        }
        return result;
    }

    Budget budget_;
    std::vector<const syntax::TacticDefinition*> calling_;
};

/// Laws, guards, and combinators around other branches.
using Branch = std::vector<Node>;
using Branches = std::vector<Branch>;

Node as_tactic(Branch branch) {
    if (branch.size() == 1) {
        return std::move(branch[0]);
    }
    return branch.empty() ? Node{Kind::Name, "skip"} : Node{Kind::Sequence, "", std::move(branch)};
}

Branch as_branch(Node tactic) {
    if (tactic.is(Kind::Sequence)) {
        return std::move(tactic.children);
    }
    return tactic.is(Kind::Name) ? Branch() : Branch{std::move(tactic)};
}

/// Two in a row are one. Not so `|;|`, which may find its last `;` elsewhere the second time, nor
/// `|val|` and its like, which may stand for a procedure's header.
bool fuses(const Node& a, const Node& b) {
    return a.is(Kind::Structural) && b.is(Kind::Structural, a.text) &&
           a.children.size() == b.children.size() && a.text != ";" && !a.text.starts_with("val") &&
           a.text != "res" && a.text != "parcommand";
}

class Normaliser {
public:
    Branches of(const Node& tactic) {
        switch (tactic.kind) {
        case Kind::Law: return {{budget_.copy(tactic)}};
        case Kind::Choice: {
            Branches all;
            for (const Node& child : tactic.children) {
                std::ranges::move(of(child), std::back_inserter(all));
            }
            return all;
        }
        case Kind::Sequence: return product(tactic, false);
        case Kind::Structural: {
            Branches all = product(tactic, true);
            for (Branch& parts : all) {
                parts = {Node{Kind::Structural, tactic.text, std::move(parts)}};
            }
            return all;
        }
        case Kind::Prefixed: return guarded(tactic);
        default: break;
        }
        if (tactic.text == "abort") {
            throw Undecided("a tactic with `abort` has no normal form");
        }
        return Branches(tactic.text == "skip" ? 1 : 0);
    }

private:
    void append(Branch& branch, const Branch& more) {
        for (const Node& atom : more) {
            if (branch.empty() || !fuses(branch.back(), atom)) {
                branch.push_back(budget_.copy(atom));
                continue;
            }
            for (std::size_t i = 0; i < atom.children.size(); ++i) {
                Branch inner = as_branch(std::move(branch.back().children[i]));
                append(inner, as_branch(atom[i]));
                branch.back().children[i] = as_tactic(std::move(inner));
            }
        }
    }

    /// One branch from each operand, the last varying fastest: joined, or else side by side.
    Branches product(const Node& tactic, bool side_by_side) {
        Branches all(1);
        for (const Node& child : tactic.children) {
            const Branches next = of(child);
            Branches longer;
            for (Branch& start : all) {
                for (std::size_t copies = 1; copies < next.size(); ++copies) {
                    longer.push_back(budget_.copy({Kind::List, "", start}).children);
                }
                longer.push_back(std::move(start));
            }
            longer.resize(all.size() * next.size());
            for (std::size_t i = 0; i < longer.size(); ++i) {
                const Branch& rest = next[i % next.size()];
                if (side_by_side) {
                    longer[i].push_back(budget_.copy(as_tactic(rest)));
                } else {
                    append(longer[i], rest);
                }
            }
            all = std::move(longer);
        }
        return all;
    }

    /// `succs` or `fails` of a branch that is not `skip`.
    static Node guard(const std::string& which, const Branch& branch) {
        if (branch.size() == 1 && branch[0].is(Kind::Prefixed)) {
            return {Kind::Prefixed, which == branch[0].text ? "succs" : "fails",
                    branch[0].children};
        }
        return {Kind::Prefixed, which, {as_tactic(branch)}};
    }

    Branches guarded(const Node& tactic) {
        Branches all;
        Branch earlier_fail;
        for (const Branch& branch : of(tactic[0])) {
            if (tactic.text != "fails") {
                all.emplace_back();
                append(all.back(), earlier_fail);
                append(all.back(), tactic.text == "!" || branch.empty()
                                       ? branch
                                       : Branch{guard("succs", branch)});
            }
            if (branch.empty()) {
                return all; // `skip` never fails
            }
            earlier_fail.push_back(budget_.copy(guard("fails", branch)));
        }
        return tactic.text == "fails" ? Branches{earlier_fail} : all;
    }

    Budget budget_;
};

} // namespace

Node expanded(const Node& tactic, const syntax::Names& names) {
    return Expander().expand(tactic, names);
}

std::vector<Node> normal_form(const Node& tactic) {
    std::vector<Node> alternatives;
    for (Branch& branch : Normaliser().of(tactic)) {
        alternatives.push_back(as_tactic(std::move(branch)));
    }
    return alternatives;
}

} // namespace uriel::engine::tactics
