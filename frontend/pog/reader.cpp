#include "frontend/pog/reader.hpp"

#include "frontend/pog/document.hpp"
#include "frontend/pog/formulas.hpp"
#include "frontend/pog/proof_states.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using engine::b::Goal;
using engine::b::GoalGroup;
using logic::Term;
using logic::Terms;

/// Whether the element is a `Ref_Hyp` or a conjunction of them, as the legacy dialect puts before
/// a goal.
bool is_references(Node element) {
    const auto is_reference = [](Node part) { return is_element(part, "Ref_Hyp"); };
    return is_reference(element) || (is_element(element, "Nary_Pred") &&
                                     element.attribute("op").value() == std::string("&") &&
                                     std::ranges::all_of(parts_of(element), is_reference));
}

class DocumentReader {
public:
    DocumentReader(Document& document, const logic::sets::IntegerBounds& bounds)
        : document_(document), root_(document.root()), formulas_(root_, bounds) {}

    std::vector<GoalGroup> read() {
        document_.reporting([this] {
            allow_only(root_, {"Define", "Proof_Obligation", "TypeInfos", "RichTypesInfo"});
        });
        for (const Node define : root_.children("Define")) {
            document_.reporting([&] { read_define(define); });
        }
        std::vector<GoalGroup> groups;
        for (const Node group : root_.children("Proof_Obligation")) {
            const std::string name = names_.next(tag_of(group, "Proof_Obligation"));
            document_.reporting([&] {
                if (std::optional<GoalGroup> read = read_group(group, name)) {
                    groups.push_back(std::move(*read));
                }
            });
        }
        return groups;
    }

private:
    struct Define {
        Terms hypotheses;
        std::set<std::string> unhandled;
        bool faulty = true;
    };

    Terms predicates_in(Node element) {
        Terms all;
        for (const Node part : parts_of(element)) {
            std::ranges::copy(logic::conjuncts(formulas_.predicate(part)), std::back_inserter(all));
        }
        return all;
    }

    void read_define(Node element) {
        const std::string name = required_attribute(element, "name");
        const auto [place, is_new] = defines_.try_emplace(name);
        Define& define = place->second;
        define.faulty = true;
        formulas_.unhandled.clear();
        Terms hypotheses = predicates_in(element);
        if (!is_new && hypotheses != define.hypotheses) {
            throw Fault(element, fmt::format("there is already a <Define> named `{}`", name));
        }
        define = {std::move(hypotheses), formulas_.unhandled, false};
    }

    /// Nothing when it leans on a faulty `Define`, which has been reported.
    std::optional<Terms> common_hypotheses(Node group) {
        Terms hypotheses;
        std::set<std::string> included;
        for (const Node reference : group.children("Definition")) {
            const std::string name = required_attribute(reference, "name");
            const auto found = defines_.find(name);
            if (found == defines_.end()) {
                throw Fault(reference, fmt::format("there is no <Define> named `{}`", name));
            }
            const Define& define = found->second;
            if (define.faulty) {
                return std::nullopt;
            }
            if (included.insert(name).second) {
                std::ranges::copy(define.hypotheses, std::back_inserter(hypotheses));
                formulas_.unhandled.insert(define.unhandled.begin(), define.unhandled.end());
            }
        }
        for (const Node hypothesis : group.children("Hypothesis")) {
            std::ranges::copy(predicates_in(hypothesis), std::back_inserter(hypotheses));
        }
        return hypotheses;
    }

    std::optional<GoalGroup> read_group(Node element, const std::string& name) {
        allow_only(element,
                   {"Comment", "Tag", "Definition", "Hypothesis", "Local_Hyp", "Simple_Goal"});
        formulas_.unhandled.clear();
        formulas_.local_hypotheses.clear();
        std::optional<Terms> hypotheses = common_hypotheses(element);
        if (!hypotheses) {
            return std::nullopt;
        }
        for (const Node local : element.children("Local_Hyp")) {
            const std::string number = required_attribute(local, "num");
            const Term hypothesis = parts_of(local).empty()
                                        ? logic::boolean(true)
                                        : formulas_.predicate(parts_of(local, 1)[0]);
            if (!formulas_.local_hypotheses.emplace(number, hypothesis).second) {
                throw Fault(local,
                            fmt::format("there is already a <Local_Hyp num=\"{}\">", number));
            }
        }
        GoalGroup group{.name = name, .line = document_.line_of(element)};
        const auto shared = obligations::sets::share(std::move(*hypotheses));
        for (const Node goal : element.children("Simple_Goal")) {
            group.goals.push_back(read_goal(goal));
            group.goals.back().sequent.shared = shared;
        }
        for (const std::string& op : formulas_.unhandled) {
            group.warnings.push_back(fmt::format(
                "the operator `{}` is not handled: it is read as an unknown function", op));
        }
        return group;
    }

    Goal read_goal(Node element) {
        allow_only(element, {"Comment", "Tag", "Ref_Hyp", "Goal", "Proof_State", "iapa"});
        Goal goal{.tag = tag_of(element, "Goal"), .line = document_.line_of(element)};
        goal.recorded = recorded_of(element);
        Terms& local = goal.sequent.local;
        for (const Node reference : element.children("Ref_Hyp")) {
            local.push_back(formulas_.local_hypothesis(reference));
        }
        Node conclusion = parts_of(required_child(element, "Goal"), 1)[0];
        if (is_element(conclusion, "Binary_Pred") &&
            conclusion.attribute("op").value() == std::string("=>")) {
            if (const std::vector<Node> sides = parts_of(conclusion, 2); is_references(sides[0])) {
                std::ranges::copy(logic::conjuncts(formulas_.predicate(sides[0])),
                                  std::back_inserter(local));
                conclusion = sides[1];
            }
        }
        std::erase(local, logic::boolean(true));
        goal.sequent.goal = formulas_.predicate(conclusion);
        return goal;
    }

    Document& document_;
    Node root_;
    FormulaReader formulas_;
    std::map<std::string, Define> defines_;
    UniqueNames names_;
};

} // namespace

std::vector<GoalGroup> read(const SourceFile& source, Diagnostics& errors,
                            const logic::sets::IntegerBounds& bounds) {
    Document document(source, ".pog", "Proof_Obligations", errors);
    if (!document.is_whole()) { // the types come last
        return {};
    }
    const std::string_view version = document.root().attribute("version").value();
    if (!version.empty() && !version.starts_with("1.")) {
        document.report(Fault::offset_of(document.root()),
                        fmt::format("version {} of the .pog format is not known", version));
        return {};
    }
    return DocumentReader(document, bounds).read();
}

} // namespace uriel::frontend::pog
