#include "engine/b/rules/validation/validation.hpp"

#include "engine/b/identity_reading.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/validation/claim.hpp"
#include "engine/b/rules/validation/pitfalls.hpp"
#include "engine/b/rules/validation/special_cases.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "obligations/certificates/certificate.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <chrono>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::b::rules {
namespace {

using logic::Type;
using obligations::Outcome;
using obligations::Verdict;

// Shares of the time for one obligation.
constexpr double first_try = 0.4;
constexpr double glance = 0.15;
constexpr double overtime = 0.02; // for each question, once the time is up

Type any_type(std::size_t ordinal) {
    constexpr std::string_view letters = "TUVW";
    return Type::declared(
        std::string(1 + ordinal / letters.size(), letters[ordinal % letters.size()]));
}

Type integers(std::size_t /*ordinal*/) {
    return Type::integer();
}

void append(std::vector<std::string>& list, const std::vector<std::string>& more) {
    list.insert(list.end(), more.begin(), more.end());
}

std::optional<Formula> find_part(const Formulas& formulas, bool (*wanted)(const Formula&)) {
    std::optional<Formula> found;
    for (const Formula& formula : formulas) {
        visit(formula, [&](const Formula& part) {
            if (!found && part.children().size() > 0 && wanted(part)) {
                found = part;
            }
        });
    }
    return found;
}

bool is_partial(const Formula& formula) {
    static const std::set<std::string_view> partial = {
        "(",   "/",    "mod",  "**", "card", "min",   "max",   "inter", "size", "first", "last",
        "rev", "tail", "conc", "<-", "->",   "front", "SIGMA", "PI",    "^",    "/|\\",  "\\|/"};
    return partial.contains(formula.text());
}

bool is_about_finiteness(const Formula& formula) {
    return formula.is_call("FIN") || formula.is_call("FIN1");
}

class Validator {
public:
    Validator(const Rule& rule, obligations::Prover& prover,
              const logic::sets::IntegerBounds& bounds)
        : rule_(rule), prover_(prover), options_{rule.normalised, bounds} {}

    Validation run(const Assignment& same) {
        try {
            parts_ = parts_of(rule_.formula, rule_.forward).with(same);
            examine();
        } catch (const Malformed& fault) {
            result_.failure.emplace_back(fault.what());
        } catch (const IllTyped& fault) {
            result_.failure.push_back(std::string("the rule has no type: ") + fault.what());
        } catch (const Unsupported& fault) {
            result_.failure.clear(); // an unknown guard may instantiate any joker
            result_.verdict.notes.emplace_back(fault.what());
        } catch (const logic::TypeError& fault) {
            result_.verdict.notes.emplace_back(fault.what());
        } catch (const logic::LimitExceeded& limit) {
            result_.verdict.notes.emplace_back(limit.what());
        }
        result_.verdict.cached = asked_ && all_cached_;
        result_.verdict.seconds = seconds();
        return std::move(result_);
    }

private:
    void examine() {
        schema_ = schema_of(parts_, options_);
        append(result_.warnings, unmatchable_patterns(parts_, rule_.normalised));
        append(result_.warnings, treacherous_guards(parts_, schema_));
        append(result_.warnings, capture_by_the_rule(schema_));
        note_dead_jokers();
        const std::vector<Reading> readings = readings_of(schema_.statement(), any_type);
        note_ambiguity(readings);
        if (!result_.failure.empty()) {
            return;
        }
        if (!schema_.constants.empty()) {
            note_constants();
            return;
        }
        std::vector<Verdict> verdicts;
        for (std::size_t i = 0; i < readings.size(); ++i) {
            verdicts.push_back(decide_reading(readings, i));
        }
        conclude(readings, verdicts);
    }

    void note_dead_jokers() {
        const DeadJokers dead = dead_jokers(parts_);
        if (dead.names.empty()) {
            return;
        }
        result_.failure = dead.faults;
        result_.warnings.push_back(fmt::format("a dead joker becomes a new identifier: `{}`",
                                               fmt::join(dead.names, "`, `")));
        Parts forward = parts_;
        forward.kind = RuleKind::Forward;
        if (parts_.kind == RuleKind::Backward && !parts_.antecedents.empty() &&
            dead_jokers(forward).names.empty()) {
            result_.failure.emplace_back("take the antecedent from the hypotheses with `binhyp`, "
                                         "or mark the rule `/* forward */` if it is one");
        }
    }

    void note_ambiguity(const std::vector<Reading>& readings) {
        if (readings.size() > 1) {
            result_.warnings.push_back(
                fmt::format("ambiguous: the rule can be read with {}, or with {}",
                            fmt::join(readings.front().choices, " and "),
                            fmt::join(readings.back().choices, " and ")));
            return;
        }
        if (schema_.kind != RuleKind::Rewrite) {
            return;
        }
        Schema matched = schema_;
        matched.conclusion = infix(schema_.conclusion[0], "==", schema_.conclusion[0]);
        try {
            if (readings_of(matched.statement(), any_type).size() > 1) {
                result_.warnings.push_back(
                    "ambiguous: " + quote(schema_.conclusion[0]) +
                    " matches both integers and sets, and only the right-hand side says which is "
                    "meant; Atelier B would rewrite both");
            }
        } catch (const Unsupported&) { // the right-hand side was needed to make sense of it
        }
    }

    void note_constants() {
        const bool several = schema_.constants.size() > 1;
        result_.verdict.notes.push_back(fmt::format(
            "the rule names the constant{} `{}`, which the file does not define, so it cannot be "
            "judged; a joker is a single letter",
            several ? "s" : "", fmt::join(schema_.constants, "`, `")));
        if (!schema_.exposed.empty()) {
            result_.warnings.push_back(capture_by_the_goal(schema_));
        }
    }

    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

    Verdict ask(const obligations::sets::Sequent& sequent, double share) {
        const double left = 1 - seconds() / prover_.options().timeout_seconds;
        Verdict verdict =
            obligations::sets::decide(prover_, sequent, {std::clamp(left, overtime, share)});
        asked_ = true;
        if (obligations::lacks_certificate(verdict)) {
            uncertified_ = verdict;
        }
        all_cached_ = all_cached_ && verdict.cached;
        return verdict;
    }

    /// Refuted only where the schema says all that the rule does.
    Verdict decide(const Schema& schema, const Reading& reading, Instances instances,
                   double share) {
        const Claim claim(schema, reading, instances, options_.bounds);
        const bool exact = schema.approximations.empty();
        Verdict verdict = ask(claim.sequent(), share);
        verdict.conjunct.clear();
        if (verdict.outcome == Outcome::Refuted && !exact) {
            return {};
        }
        if (verdict.outcome == Outcome::Refuted) {
            verdict.counterexample = claim.explain(verdict.counterexample);
        }
        return verdict;
    }

    /// Looks for values in the special cases that have no unknown functions or types.
    std::optional<Verdict> refute(const Schema& schema, std::size_t reading, bool tried_as_it_is) {
        const bool dependent = !schema.dependence.empty();
        const std::vector<Reading> general = readings_of(schema.statement(), any_type);
        const std::vector<Reading> numeric = readings_of(schema.statement(), integers);
        std::vector<std::pair<const Reading*, Instances>> tries;
        if (dependent) {
            tries.emplace_back(&general[reading], Instances::Mentions);
        }
        if (dependent || !tried_as_it_is) {
            tries.emplace_back(&general[reading], Instances::Cases);
        }
        if (general[reading].polymorphic) {
            tries.emplace_back(&numeric[reading], Instances::Cases);
        }
        if (find_part(schema.statement(), is_about_finiteness)) {
            tries.emplace_back(&numeric[reading], Instances::Infinite);
        }
        for (const auto& [typed, instances] : tries) {
            Verdict verdict = decide(schema, *typed, instances, glance);
            if (verdict.outcome == Outcome::Refuted) {
                return verdict;
            }
        }
        return std::nullopt;
    }

    std::optional<Verdict> refute(const std::vector<SpecialCase>& cases) {
        SchemaOptions options = options_;
        options.single_items = true;
        for (const SpecialCase& special : cases) {
            try {
                const Schema schema = schema_of(special.parts, options);
                const bool usable = schema.approximations.empty() && schema.exposed.empty();
                if (auto verdict = usable ? refute(schema, 0, false) : std::nullopt) {
                    if (!special.description.empty()) {
                        verdict->notes.push_back("it fails where " + special.description);
                    }
                    return verdict;
                }
            } catch (const IllTyped&) { // no goal gives rise to this case
            } catch (const Malformed&) {
            }
        }
        return std::nullopt;
    }

    Verdict decide_reading(const std::vector<Reading>& readings, std::size_t which) {
        const Reading& reading = readings[which];
        const bool alone = readings.size() == 1;
        Verdict verdict = decide(schema_, reading, Instances::General, first_try);
        std::optional<Verdict> refutation;
        if (verdict.outcome == Outcome::Unproved && schema_.approximations.empty()) {
            refutation = refute(schema_, which, true);
        } else if (verdict.outcome == Outcome::Unproved && alone) {
            refutation = refute(special_cases(parts_, schema_));
        }
        if (!refutation && verdict.outcome == Outcome::Unproved) {
            verdict = decide(schema_, reading, Instances::General, 1);
        }
        if (!refutation && verdict.outcome != Outcome::Refuted && alone) {
            uncertified_.reset();
            refutation = refute(with_longer_lists(parts_, schema_.misused_lists));
            // A checker looks for no counterexample, so it needs a proof of each of those cases.
            verdict = uncertified_.value_or(verdict);
        }
        return refutation.value_or(verdict);
    }

    void conclude(const std::vector<Reading>& readings, const std::vector<Verdict>& verdicts) {
        const auto first = [&](Outcome outcome) {
            return static_cast<std::size_t>(
                std::find_if(verdicts.begin(), verdicts.end(),
                             [&](const Verdict& one) { return one.outcome == outcome; }) -
                verdicts.begin());
        };
        const std::size_t none = verdicts.size();
        const std::size_t refuted = first(Outcome::Refuted);
        const std::size_t worst = refuted != none ? refuted : first(Outcome::Unproved);
        if (worst == none) {
            result_.verdict = verdicts[0];
            note_vacuity(readings[0]);
            note_identity(readings[0]);
        } else if (!schema_.exposed.empty()) {
            result_.failure.push_back(capture_by_the_goal(schema_));
            result_.warnings.push_back(fmt::format("a binder of the goal may capture `{}`",
                                                   fmt::join(schema_.exposed, "`, `")));
        } else if (refuted != none && first(Outcome::Proved) != none) {
            result_.failure.push_back(fmt::format(
                "ambiguous: the rule holds with {}, but not with {}{}",
                fmt::join(readings[first(Outcome::Proved)].choices, " and "),
                fmt::join(readings[refuted].choices, " and "), values_of(verdicts[refuted])));
        } else {
            result_.verdict = verdicts[worst];
            explain(readings[worst]);
        }
    }

    static std::string values_of(const Verdict& verdict) {
        std::string text;
        for (const auto& [name, value] : verdict.counterexample) {
            text += fmt::format("{} {} = {}", text.empty() ? ", where" : ",", name, value);
        }
        return text;
    }

    void explain(const Reading& reading) {
        std::vector<std::string>& notes = result_.verdict.notes;
        if (result_.verdict.outcome == Outcome::Unproved) {
            notes = {seconds() < prover_.options().timeout_seconds
                         ? "neither a proof nor a counterexample was found"
                         : "the time ran out; a longer --timeout may help"};
        }
        if (!reading.choices.empty()) {
            notes.push_back(fmt::format("this is with {}", fmt::join(reading.choices, " and ")));
        }
        if (!schema_.dependence.empty() &&
            decide(schema_, reading, Instances::Independent, glance).outcome == Outcome::Proved) {
            std::vector<std::string> guards;
            for (const auto& [name, variables] : schema_.dependence) {
                for (const std::string& variable : variables) {
                    guards.push_back(written_name(variable) + "\\" + written_name(name));
                }
            }
            notes.push_back(fmt::format("a joker may mention a bound variable; the rule holds "
                                        "under `{}`",
                                        fmt::join(guards, " & ")));
        }
        if (result_.verdict.outcome == Outcome::Refuted) {
            return;
        }
        if (!schema_.approximations.empty()) {
            notes.push_back(fmt::format("the proof uses only part of what is known from {}",
                                        fmt::join(schema_.approximations, " and ")));
        }
        if (const auto partial = find_part(parts_.formulas(), is_partial)) {
            notes.push_back("nothing is known of " + quote(*partial) +
                            " where it is ill-defined; the rule's conditions must rule that out");
        }
    }

    void note_vacuity(const Reading& reading) {
        if ((schema_.hypotheses.empty() && schema_.subgoals.empty()) ||
            schema_.conclusion.is(Shape::Constant, "bfalse")) {
            return;
        }
        auto sequent = Claim(schema_, reading, Instances::General, options_.bounds).sequent();
        sequent.goal = logic::boolean(false);
        if (ask(sequent, glance).outcome == Outcome::Proved) {
            result_.warnings.emplace_back("the rule's conditions contradict each other");
        }
    }

    void note_identity(const Reading& reading) {
        const auto other = NarrowIdentity().reading_of(
            Claim(schema_, reading, Instances::General, options_.bounds).sequent());
        if (other && ask(*other, first_try).outcome != Outcome::Proved) {
            result_.warnings.emplace_back(NarrowIdentity::notice);
        }
    }

    const Rule& rule_;
    obligations::Prover& prover_;
    SchemaOptions options_;
    Parts parts_;
    Schema schema_;
    Validation result_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    bool asked_ = false;
    std::optional<Verdict> uncertified_;
    bool all_cached_ = true;
};

} // namespace

Validation validate(const Rule& rule, obligations::Prover& prover,
                    const logic::sets::IntegerBounds& bounds, const Assignment& same) {
    return Validator(rule, prover, bounds).run(same);
}

} // namespace uriel::engine::b::rules
