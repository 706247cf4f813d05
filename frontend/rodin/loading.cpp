#include "frontend/rodin/loading.hpp"

#include "engine/b/event_b/sequents.hpp"
#include "frontend/pog/status_file.hpp"
#include "frontend/rodin/predicate_sets.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <ranges>
#include <set>

#include <fmt/format.h>

namespace uriel::frontend::rodin {
namespace {

using engine::Recorded;
using engine::b::event_b::ProofSequent;

constexpr const char* set_element = "org.eventb.core.poPredicateSet";
constexpr const char* sequent_element = "org.eventb.core.poSequent";
constexpr const char* predicate_element = "org.eventb.core.poPredicate";
constexpr const char* hint_element = "org.eventb.core.poSelHint";
constexpr const char* stamp_attribute = "org.eventb.core.poStamp";

/// The top-level elements of one name. Where the XML breaks off, the last may lack a hypothesis.
std::vector<Node> whole_elements(const pog::Document& document, const std::string& text,
                                 const char* name) {
    const auto all = document.root().children(name);
    std::vector<Node> elements(all.begin(), all.end());
    if (!document.is_whole() && !elements.empty() &&
        elements.back() == document.root().last_child()) {
        const std::size_t start = pog::Fault::offset_of(elements.back());
        const std::size_t end = text.find(fmt::format("</{}>", name), start);
        if (end == std::string::npos || end > document.sound_until()) {
            elements.pop_back();
        }
    }
    return elements;
}

/// Whether the project has files of the Theory plug-in, or this one was made from them.
bool has_theories(const SourceFile& source) {
    namespace fs = std::filesystem;
    std::error_code fault;
    for (fs::directory_iterator entry(fs::path(source.path()).parent_path() / ".", fault), end;
         !fault && entry != end; entry.increment(fault)) {
        if (std::ranges::contains(std::array{".tuf", ".dtf", ".tul", ".tcl"},
                                  extension_of(entry->path().string()))) {
            return true;
        }
    }
    return source.text().contains("org.eventb.theory");
}

/// Divides the hypotheses into those that Rodin selects and a context that other sequents share.
/// Hints do not change the meaning, so one that leads nowhere is passed over.
void select(Node element, const PredicateSet& own, const PredicateSets& sets,
            ProofSequent& sequent) {
    std::vector<const PredicateSet*> chain;
    for (const PredicateSet* set = &own; set != nullptr; set = set->parent) {
        chain.push_back(set);
    }
    // A handle names the file, then the sequent if the set is its own, then the set.
    const auto place_of = [&](const std::vector<std::string>& names) {
        return names.size() == 2 ? std::ranges::find(chain, sets.named(names[1]))
                                 : (names.size() == 3 ? chain.begin() : chain.end());
    };
    std::set<const PredicateSet*> whole{&own};
    logic::Terms singles;
    for (const Node hint : element.children(hint_element)) {
        std::vector<std::string> first =
            names_in(hint.attribute("org.eventb.core.poSelHintFst").value());
        if (const auto second = hint.attribute("org.eventb.core.poSelHintSnd"); !second.empty()) {
            const auto from = place_of(names_in(second.value()));
            whole.insert(from, std::max(from, place_of(first)));
        } else if (!first.empty()) {
            const std::string name = first.back();
            first.pop_back();
            if (const auto set = place_of(first);
                set != chain.end() && (*set)->named.contains(name)) {
                singles.append_range((*set)->named.at(name));
            }
        }
    }
    const auto shared =
        std::ranges::find_if(chain, [&](const PredicateSet* set) { return !whole.contains(set); });
    sequent.context =
        shared != chain.end()
            ? (*shared)->context
            : std::make_shared<const engine::b::event_b::Context>(nullptr, logic::Terms());
    sequent.selected = std::move(singles);
    for (const PredicateSet* set : std::views::reverse(chain)) {
        if (whole.contains(set)) {
            sequent.selected.append_range(set->predicates);
        }
    }
}

/// As Rodin wrote it: reading the file has turned its minus signs into hyphens.
std::string as_written(std::string_view formula) {
    std::string text;
    for (const char letter : formula) {
        text += letter == '-' ? "−" : std::string(1, letter);
    }
    return text;
}

std::optional<ProofSequent> read_sequent(Node element, PredicateSets& sets) {
    pog::allow_only(element,
                    {set_element, predicate_element, hint_element, "org.eventb.core.poSource"});
    const Node goal = pog::required_child(element, predicate_element);
    ProofSequent sequent{.name = pog::required_attribute(element, "name"),
                         .description = element.attribute("org.eventb.core.poDesc").value(),
                         .goal_text =
                             as_written(goal.attribute("org.eventb.core.predicate").value())};
    const PredicateSet* own = sets.read(pog::required_child(element, set_element));
    std::string theory;
    const auto formula = own != nullptr ? sets.predicate(goal, *own, theory) : std::nullopt;
    if (!formula && theory.empty()) {
        return std::nullopt;
    }
    if (element.attribute("org.eventb.core.accurate").value() == std::string_view("false")) {
        sequent.warnings.emplace_back("Rodin marks it as inaccurate: the model had errors, and "
                                      "parts of it were left out");
    }
    if (!formula || !own->theory.empty()) {
        sequent.unsupported = fmt::format(
            "{} uses {}, which the file does not define: the operators and types of Rodin's Theory "
            "plug-in are not handled",
            formula ? "a hypothesis" : "the goal", formula ? own->theory : theory);
        return sequent;
    }
    sequent.goal = *formula;
    select(element, *own, sets, sequent);
    return sequent;
}

Recorded recorded_in(Node status) {
    constexpr int uncertain = 100;
    constexpr int reviewed = 500;
    const int confidence = status.attribute("org.eventb.core.confidence").as_int();
    if (status.attribute("org.eventb.core.psBroken").as_bool() || confidence <= uncertain) {
        return Recorded::Open;
    }
    if (confidence <= reviewed) {
        return Recorded::Reviewed;
    }
    return status.attribute("org.eventb.core.psManual").as_bool() ? Recorded::Interactive
                                                                  : Recorded::Automatic;
}

/// A `.bps` file, whose statuses are handed out by name.
class Statuses {
public:
    Statuses(const SourceFile& source, const LoadOptions& options, Loaded& loaded)
        : file_(source.path(), ".bps", "org.eventb.core.psFile", options, loaded) {
        for (const Node status : file_.root().children("org.eventb.core.psStatus")) {
            unclaimed_.emplace(status.attribute("name").value(), status);
        }
    }

    /// Gives the sequent, if it could be read, its record or a warning.
    void claim(Node element, std::optional<ProofSequent>& sequent) {
        const auto entry = unclaimed_.extract(element.attribute("name").value());
        if (!sequent || file_.root().empty()) {
            return;
        }
        if (!entry) {
            sequent->warnings.push_back(file_.misfit("it has no status for this obligation"));
            return;
        }
        const auto stamp = entry.mapped().attribute(stamp_attribute);
        const auto own = element.attribute(stamp_attribute);
        if (!stamp.empty() && !own.empty() && stamp.as_llong() != own.as_llong()) {
            sequent->warnings.push_back(
                file_.misfit("its status is of another version of this obligation"));
            return;
        }
        sequent->recorded = recorded_in(entry.mapped());
    }

    /// What is wrong with the file as a whole, once all have claimed theirs.
    [[nodiscard]] std::optional<std::string> fault(bool all_have_claimed) const {
        return unclaimed_.empty() || !all_have_claimed
                   ? file_.fault()
                   : file_.misfit(
                         fmt::format("only the record has `{}`", unclaimed_.begin()->first));
    }

private:
    pog::StatusFile file_;
    std::map<std::string, Node> unclaimed_;
};

} // namespace

Loaded load_sequents(const SourcePtr& source, const LoadOptions& options) {
    Loaded loaded;
    pog::Document document(*source, ".bpo", "org.eventb.core.poFile", loaded.errors);
    if (document.is_whole()) {
        document.reporting(
            [&] { pog::allow_only(document.root(), {set_element, sequent_element}); });
    }
    const std::vector<Node> top = whole_elements(document, source->text(), set_element);
    PredicateSets sets(document, source->text(), top, has_theories(*source));
    for (const Node set : top) {
        sets.read(set);
    }
    Statuses statuses(*source, options, loaded);
    std::vector<ProofSequent> sequents;
    for (const Node element : whole_elements(document, source->text(), sequent_element)) {
        std::optional<ProofSequent> sequent;
        document.reporting([&] { sequent = read_sequent(element, sets); });
        statuses.claim(element, sequent);
        if (sequent) {
            sequent->line = document.line_of(element);
            sequents.push_back(std::move(*sequent));
        }
    }
    if (const auto fault = statuses.fault(document.is_whole()); fault && !sequents.empty()) {
        sequents.front().warnings.push_back(*fault);
    }
    for (ProofSequent& sequent : sequents) {
        loaded.tasks.push_back(task_of(std::move(sequent), source->path()));
    }
    return loaded;
}

} // namespace uriel::frontend::rodin
