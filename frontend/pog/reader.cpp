#include "frontend/pog/reader.hpp"

#include "frontend/pog/formulas.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using engine::b::Goal;
using engine::b::GoalGroup;
using logic::Term;
using logic::Terms;

constexpr std::size_t max_errors = 20;

std::string tag_of(Node element, std::string_view otherwise) {
    std::string tag = element.child("Tag").text().get();
    std::ranges::replace_if(
        tag, [](unsigned char letter) { return std::iscntrl(letter) != 0; }, ' ');
    tag.erase(0, tag.find_first_not_of(' '));
    tag.erase(tag.find_last_not_of(' ') + 1);
    return tag.empty() ? std::string(otherwise) : tag;
}

/// An element that is not understood may be a hypothesis or a goal, so it is never passed over.
void allow_only(Node parent, std::initializer_list<std::string_view> names) {
    for (const Node part : parts_of(parent)) {
        if (std::ranges::count(names, std::string_view(part.name())) == 0) {
            throw Fault(part, fmt::format("<{}> cannot stand in <{}>", part.name(), parent.name()));
        }
    }
}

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
    DocumentReader(const SourceFile& source, Node root, const logic::sets::IntegerBounds& bounds,
                   Diagnostics& errors)
        : source_(source), root_(root), formulas_(root, bounds), errors_(errors) {}

    std::vector<GoalGroup> read() {
        reporting([this] {
            allow_only(root_, {"Define", "Proof_Obligation", "TypeInfos", "RichTypesInfo"});
        });
        for (const Node define : root_.children("Define")) {
            reporting([&] { read_define(define); });
        }
        std::vector<GoalGroup> groups;
        for (const Node group : root_.children("Proof_Obligation")) {
            const std::string name = unique_name(tag_of(group, "Proof_Obligation"));
            reporting([&] {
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

    template <typename Work> void reporting(Work work) {
        try {
            work();
        } catch (const Fault& fault) {
            if (reported_.size() < max_errors && reported_.insert(fault.offset()).second) {
                errors_.push_back(
                    Diagnostic::at(source_, source_.position(fault.offset()), fault.what()));
            }
        }
    }

    std::string unique_name(const std::string& tag) {
        std::string name = tag;
        for (int& n = repeats_[tag]; !names_.insert(name).second;) {
            name = fmt::format("{}.{}", tag, ++n + 1);
        }
        return name;
    }

    [[nodiscard]] int line_of(Node element) const {
        return source_.position(Fault::offset_of(element)).line;
    }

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
            const Term hypothesis = formulas_.predicate(parts_of(local, 1)[0]);
            if (!formulas_.local_hypotheses.emplace(number, hypothesis).second) {
                throw Fault(local,
                            fmt::format("there is already a <Local_Hyp num=\"{}\">", number));
            }
        }
        GoalGroup group{.name = name, .line = line_of(element)};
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
        Goal goal{.tag = tag_of(element, "Goal"), .line = line_of(element)};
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
        goal.sequent.goal = formulas_.predicate(conclusion);
        return goal;
    }

    const SourceFile& source_;
    Node root_;
    FormulaReader formulas_;
    Diagnostics& errors_;
    std::map<std::string, Define> defines_;
    std::set<std::string> names_;
    std::map<std::string, int> repeats_;
    std::set<std::size_t> reported_;
};

std::string xml_complaint(const pugi::xml_parse_result& result, const std::string& text) {
    if (result.status == pugi::status_no_document_element) {
        return "this is not a .pog file: it holds no XML element";
    }
    if (text.find_first_not_of(" \t\n", static_cast<std::size_t>(result.offset) + 1) ==
            std::string::npos &&
        text.find("</Proof_Obligations>") == std::string::npos) {
        return "the file ends before its XML is complete: it has been cut short";
    }
    std::string cause = result.description();
    cause[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(cause[0])));
    return "malformed XML: " + cause;
}

Node checked_root(const pugi::xml_document& document) {
    const Node root = document.document_element();
    for (const Node node : document.children()) {
        if (node.type() == pugi::node_doctype) {
            throw Fault(node, "a .pog file has no DOCTYPE: its entities are never expanded");
        }
        if (node.type() == pugi::node_element && node != root) {
            throw Fault(node, "malformed XML: a second root element");
        }
    }
    if (!is_element(root, "Proof_Obligations")) {
        throw Fault(root, fmt::format("this is not a .pog file: its root element is <{}>, not "
                                      "<Proof_Obligations>",
                                      root.name()));
    }
    const std::string_view version = root.attribute("version").value();
    if (!version.empty() && !version.starts_with("1.")) {
        throw Fault(root, fmt::format("version {} of the .pog format is not known", version));
    }
    return root;
}

} // namespace

std::vector<GoalGroup> read(const SourceFile& source, Diagnostics& errors,
                            const logic::sets::IntegerBounds& bounds) {
    const std::string& text = source.text();
    const auto refuse = [&](std::size_t offset, std::string message) {
        errors.push_back(Diagnostic::at(source, source.position(std::min(offset, text.size())),
                                        std::move(message)));
        return std::vector<GoalGroup>();
    };
    pugi::xml_document document;
    const pugi::xml_parse_result parsed = document.load_buffer(
        text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
    if (!parsed) {
        const bool is_foreign = parsed.status == pugi::status_no_document_element;
        return refuse(is_foreign ? 0 : static_cast<std::size_t>(parsed.offset),
                      xml_complaint(parsed, text));
    }
    try {
        return DocumentReader(source, checked_root(document), bounds, errors).read();
    } catch (const Fault& fault) {
        return refuse(fault.offset(), fault.what());
    }
}

} // namespace uriel::frontend::pog
