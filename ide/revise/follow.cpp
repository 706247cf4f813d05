#include "ide/revise/follow.hpp"

#include "engine/program/printer.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <string>

namespace uriel::ide::revise {
namespace {

using engine::Development;
using engine::Focus;
using engine::Form;
using engine::WrittenStep;

/// An open specification. Two readings of a file share no functions, so it is known by its text.
struct Open {
    std::size_t identity = 0;
    std::string text;
};
using Opens = std::vector<Open>;

/// What a step did in the original.
struct Effect {
    std::optional<std::size_t> target; ///< its specification; none for a step on a larger part
    std::size_t position = 0;          ///< how many open specifications stood left of its focus
    Opens closed;
    Opens opened;
    bool failed = false;
};

/// Gives each specification without an identity that of a candidate with its text, and takes that
/// candidate away.
void inherit_by_text(Opens& specifications, Opens& candidates) {
    for (Open& each : specifications) {
        const auto twin = std::ranges::find(candidates, each.text, &Open::text);
        if (each.identity == 0 && twin != candidates.end()) {
            each.identity = twin->identity;
            candidates.erase(twin);
        }
    }
}

/// Takes steps one at a time.
class Replay {
public:
    Replay(const Development& development, obligations::Prover& prover, std::size_t first_identity)
        : standing_(development), prover_(prover), next_identity_(first_identity) {
        standing_.steps.clear();
        open_ = open_in(development.specification, development.scope);
        for (std::size_t i = 0; i < open_.size(); ++i) {
            open_[i].identity = i + 1;
        }
        next_identity_ += open_.size();
    }

    [[nodiscard]] std::size_t next_identity() const { return next_identity_; }
    [[nodiscard]] bool has_open() const { return !open_.empty(); }
    [[nodiscard]] bool is_one_specification() const {
        return standing_.specification.is(Form::Specification);
    }

    [[nodiscard]] std::optional<std::size_t> position_of(std::size_t identity) const {
        const auto found = std::ranges::find(open_, identity, &Open::identity);
        return found == open_.end() ? std::nullopt
                                    : std::optional<std::size_t>(found - open_.begin());
    }

    /// What the step opens takes the identities of `heirs`: by text, and the rest in order if there
    /// are as many of them, as when a step keeps its law and changes an argument.
    Effect take(const WrittenStep& step, Opens heirs = {}) {
        standing_.steps = {step};
        const engine::Derived derived = engine::derive(standing_, prover_, {.steps = true});
        const engine::DerivedStep& taken = derived.steps.front();
        Effect effect{.position = taken.open_before,
                      .failed = derived.item.steps.front().progress != engine::Progress::Taken};
        const bool overshoots =
            step.focus.on == Focus::On::Specification && step.focus.number > open_.size();
        if (taken.before.is(Form::Specification) && !overshoots) {
            effect.target = open_[effect.position].identity;
        }
        if (effect.failed) {
            return effect;
        }
        const auto first = open_.begin() + static_cast<std::ptrdiff_t>(effect.position);
        const auto last = first + static_cast<std::ptrdiff_t>(taken.before.open_specifications());
        effect.closed.assign(first, last);
        Opens left = open_in(taken.after, taken.scope);
        if (!effect.target) { // what it leaves untouched is still the same specification
            inherit_by_text(left, effect.closed);
        }
        name(left, std::move(heirs), effect.opened);
        open_.insert(open_.erase(first, last), left.begin(), left.end());
        standing_.specification = derived.program;
        standing_.names = derived.names;
        return effect;
    }

    /// Goes on as if a step had done what it did before.
    void assume(const Effect& effect) {
        std::size_t position = effect.position;
        for (const Open& each : effect.closed | std::views::reverse) {
            if (const auto found = position_of(each.identity)) {
                position = *found;
                open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(position));
            }
        }
        open_.insert(open_.begin() + static_cast<std::ptrdiff_t>(std::min(position, open_.size())),
                     effect.opened.begin(), effect.opened.end());
    }

private:
    static Opens open_in(const engine::Program& program, const engine::Scope& scope) {
        Opens found;
        for (const engine::OpenSpecification& each : engine::open_specifications(program, scope)) {
            found.push_back({0, to_string(each.statement)});
        }
        return found;
    }

    void name(Opens& left, Opens heirs, Opens& opened) {
        const auto is_new = [](const Open& each) { return each.identity == 0; };
        const std::vector<bool> were_new =
            left | std::views::transform(is_new) | std::ranges::to<std::vector>();
        inherit_by_text(left, heirs);
        const bool in_order = std::ranges::count_if(left, is_new) == std::ssize(heirs);
        for (std::size_t i = 0, heir = 0; i < left.size(); ++i) {
            if (is_new(left[i])) {
                left[i].identity = in_order ? heirs[heir++].identity : next_identity_++;
            }
            if (were_new[i]) {
                opened.push_back(left[i]);
            }
        }
    }

    Development standing_; // its specification is the program so far
    obligations::Prover& prover_;
    Opens open_;
    std::size_t next_identity_;
};

void add_words(const engine::syntax::Node& node, std::set<std::string>& words) {
    words.insert(node.text);
    for (const engine::syntax::Node& child : node.children) {
        add_words(child, words);
    }
}

Focus focus_at(std::size_t position) {
    return position == 0 ? Focus() : Focus{Focus::On::Specification, position + 1};
}

std::optional<std::size_t> position_named(const Focus& focus) {
    if (focus.on == Focus::On::Specification) {
        return focus.number - 1;
    }
    return focus.on == Focus::On::Leftmost ? std::optional<std::size_t>(0) : std::nullopt;
}

class Follower {
public:
    Follower(const Development& original, const Development& revised, std::size_t changed,
             bool removes, obligations::Prover& prover)
        : steps_(revised.steps), changed_(changed), removes_(removes), fates_(steps_.size()),
          replay_(revised, prover, record(original, prover)) {}

    std::vector<Fate> fates() && {
        for (std::size_t i = 0; i < effects_.size(); ++i) {
            if (i < changed_) {
                replay_.take(steps_[i], effects_[i].opened);
            } else if (i == changed_ && removes_) {
                set_aside(i);
            } else {
                follow(i);
            }
        }
        for (std::size_t i = std::max(effects_.size(), changed_ + 1); i < steps_.size(); ++i) {
            follow_skipped(i);
        }
        return std::move(fates_);
    }

private:
    /// Up to the step that fails. Gives an identity that none of its specifications has.
    std::size_t record(const Development& original, obligations::Prover& prover) {
        Replay replay(original, prover, 1);
        for (const WrittenStep& step : original.steps) {
            effects_.push_back(replay.take(step));
            if (effects_.back().failed) {
                break;
            }
        }
        return replay.next_identity();
    }

    void set_aside(std::size_t step) {
        fates_[step] = {.is_stranded = true};
        fates_[step].idle_lets.assign(steps_[step].lets.size(), true);
        for (std::size_t let = 0; let < steps_[step].lets.size(); ++let) {
            waiting_.emplace_back(step, let);
        }
    }

    /// The `let`s of steps that were set aside, which this step mentions, directly or not.
    [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>>
    lets_needed_by(const WrittenStep& step) const {
        std::set<std::string> words;
        add_words(step.tactic, words);
        add_words(step.proof, words);
        for (const engine::Let& let : step.lets) {
            add_words(let.value, words);
        }
        std::vector<std::pair<std::size_t, std::size_t>> needed;
        for (const auto& place : waiting_ | std::views::reverse) {
            const engine::Let& let = steps_[place.first].lets[place.second];
            if (words.contains(let.name.text)) {
                add_words(let.value, words);
                needed.push_back(place);
            }
        }
        return needed;
    }

    /// False when the step's specification is gone.
    bool refocus(std::size_t i) {
        const Focus& written = steps_[i].focus;
        if (const std::optional<std::size_t> target = effects_[i].target) {
            const std::optional<std::size_t> position = replay_.position_of(*target);
            const bool is_whole =
                written.on == Focus::On::Program && replay_.is_one_specification();
            if (position && position != position_named(written) && !is_whole) {
                fates_[i].focus = focus_at(*position);
            }
            failed_step_moves_ = std::ptrdiff_t(position.value_or(0) - effects_[i].position);
            return position.has_value();
        }
        failed_step_moves_ = 0;
        if (written.on == Focus::On::Leftmost && replay_.has_open()) {
            fates_[i].focus = Focus{Focus::On::Program};
        }
        return true;
    }

    void follow(std::size_t i) {
        if (!refocus(i)) {
            set_aside(i);
            return;
        }
        WrittenStep step = steps_[i];
        step.focus = fates_[i].focus.value_or(step.focus);
        const auto needed = lets_needed_by(step);
        for (const auto& [owner, let] : needed) {
            step.lets.insert(step.lets.begin(), steps_[owner].lets[let]);
        }
        stuck_ = stuck_ || replay_.take(step, effects_[i].opened).failed;
        // A call, say, rests on the step that declared the procedure, wherever that stands.
        if (stuck_ && removes_ && !effects_[i].failed) {
            stuck_ = false;
            set_aside(i);
            return;
        }
        if (stuck_) {
            replay_.assume(effects_[i]);
        }
        for (const auto& place : needed) {
            fates_[place.first].idle_lets[place.second] = false;
            std::erase(waiting_, place);
        }
    }

    /// What a skipped step refines is not known. It keeps its place relative to the step that
    /// failed, and goes when that does.
    void follow_skipped(std::size_t i) {
        const std::size_t failed = effects_.size() - 1;
        if (fates_[failed].is_stranded || (removes_ && changed_ > failed)) {
            set_aside(i);
            return;
        }
        for (const auto& [owner, let] : lets_needed_by(steps_[i])) {
            fates_[owner].idle_lets[let] = false;
        }
        const std::optional<std::size_t> position = position_named(steps_[i].focus);
        if (failed_step_moves_ != 0 && position && *position >= effects_[failed].position) {
            fates_[i].focus = focus_at(*position + failed_step_moves_);
        }
    }

    const std::vector<WrittenStep>& steps_;
    std::size_t changed_;
    bool removes_;
    std::vector<Fate> fates_;
    std::vector<Effect> effects_; // before `replay_`, whose initialiser fills it
    Replay replay_;
    std::vector<std::pair<std::size_t, std::size_t>> waiting_; // a step, and one of its `let`s
    std::ptrdiff_t failed_step_moves_ = 0; // of the step last followed, which is the failed one
    bool stuck_ = false;                   // a step has failed, so the rest cannot be replayed
};

} // namespace

std::vector<Fate> after_removing(const Development& original, std::size_t changed,
                                 obligations::Prover& prover) {
    return Follower(original, original, changed, true, prover).fates();
}

std::vector<Fate> after_replacing(const Development& original, const Development& revised,
                                  std::size_t changed, obligations::Prover& prover) {
    return Follower(original, revised, changed, false, prover).fates();
}

} // namespace uriel::ide::revise
