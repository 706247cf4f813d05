#include "engine/tactics/development.hpp"

#include "engine/inference/filling/filling.hpp"
#include "engine/laws/correctness.hpp"
#include "engine/laws/derivation.hpp"
#include "engine/program/abbreviations.hpp"
#include "engine/program/code.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "engine/proofs/proving.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/terms/traverse.hpp"

#include <deque>

#include <fmt/format.h>

namespace uriel::engine {
namespace {

/// Takes away each `con` block whose constants no longer occur.
Refinement without_idle_constants(const Scope& scope, const Program& program) {
    if (!program.contains(Form::ConBlock)) {
        return Refinement::identity(scope, program);
    }
    std::vector<Refinement> parts;
    for (std::size_t i = 0; i < program.parts().size(); ++i) {
        parts.push_back(without_idle_constants(scope.inside(program, i), program.parts()[i]));
    }
    Refinement inside = Refinement::of_parts(scope, program, parts);
    if (!program.is(Form::ConBlock)) {
        return inside;
    }
    Strings constants;
    for (const logic::Declaration& each : program.declarations()) {
        constants.push_back(each.name.name());
    }
    const LawOutcome outcome =
        Refinement::by_law(*find_law("removeCon"), scope, inside.after(), {constants});
    const auto* removed = std::get_if<Refinement>(&outcome);
    return removed != nullptr ? inside.then(*removed) : inside;
}

class Deriver {
public:
    Deriver(const Development& development, obligations::Prover& prover,
            const DeriveOptions& options, syntax::Holes& holes)
        : development_(development), prover_(prover), options_(options), holes_(holes),
          derivation_(development.scope, development.specification),
          left_by_(development.specification.open_specifications()) {
        result_.names = development.names;
        holes.replay = [this](const syntax::Node& tactic, const Scope& scope,
                              const Program& focus) {
            return tactics::Outcomes(tactic, scope, focus, {&result_.names, &prover_}).next();
        };
    }

    Derived run() && {
        Item& item = result_.item;
        item = {.file = development_.place.file != nullptr ? *development_.place.file : "",
                .kind = "development",
                .name = development_.name,
                .line = development_.place.line,
                .vacuity = development_.vacuity};
        item.steps.reserve(development_.steps.size());
        bool stopped = false;
        for (const WrittenStep& written : development_.steps) {
            Step step{.label = written.label,
                      .line = written.place.line,
                      .source = written.first_line,
                      .progress = Progress::Skipped,
                      .tactic = written.text};
            if (stopped) {
                step.lets = item.steps.back().lets;
            } else {
                stopped = !take(written, step);
                step.progress = stopped ? Progress::Failed : Progress::Taken;
            }
            item.steps.push_back(std::move(step));
        }
        item.correctness = std::make_shared<const Correctness>(
            Correctness{development_.scope, development_.specification, derivation_.refinement()});
        result_.program = item.correctness->refinement.after();
        const Program code = collected(erased(result_.program, development_.scope));
        item.program = to_lines(code);
        item.incomplete = why_not_code(code);
        // The laws' provisos should rule this out; a gap in them must not pass as a proof.
        if (const auto fault = malformation(result_.program, development_.scope)) {
            item.incomplete = "it breaks a rule of the language: " + fault->message;
        }
        if (const auto constant = hidden_constant(code, development_.scope)) {
            item.warnings.push_back(fmt::format(
                "the code uses the constant `{}` where a variable of that name hides it, so it "
                "reads wrongly as printed; rename one of them",
                constant->name()));
        }
        return std::move(result_);
    }

private:
    bool take(const WrittenStep& written, Step& step) {
        holes_.step = result_.item.steps.size();
        if (!derivation_.focus_on_specification(0)) {
            derivation_.focus_on_program();
        }
        const Scope standing = derivation_.scope();
        std::optional<std::string> lost = move_focus(written.focus);
        for (auto let = written.lets.begin(); let != written.lets.end() && !lost; ++let) {
            lost = abbreviate(*let, standing);
        }
        tactics::Record record;
        const std::optional<Refinement> outcome = lost ? std::nullopt : search(written, record);
        const Program before = derivation_.focus();
        step.lets = result_.names.abbreviations();
        step.before = text_of(before, step);
        step.refines = origin_of_focus();
        if (outcome) {
            advance(*outcome, step);
            check_ghosts(*outcome, written);
            add_proof(written, step);
        } else if (lost) {
            step.failure = {*lost};
        } else {
            step.failure = record.explanation(development_.place.file);
            if (record.furthest && record.furthest->error) {
                report(*record.furthest->error, written);
            }
        }
        if (options_.steps) {
            result_.steps.push_back({derivation_.scope(), before, derivation_.focus(),
                                     options_.whole_programs ? derivation_.program() : Program(),
                                     derivation_.open_before_focus(),
                                     outcome ? outcome->uses() : std::vector<LawUse>(),
                                     std::move(record)});
        }
        return outcome.has_value();
    }

    /// Gives the reason when there is no such place.
    std::optional<std::string> move_focus(const Focus& focus) {
        if (focus.on == Focus::On::Program) {
            derivation_.focus_on_program();
        }
        if (focus.on == Focus::On::Procedure && !derivation_.focus_on_procedure(focus.name)) {
            return fmt::format("the program declares no procedure `{}`", focus.name);
        }
        if (focus.on == Focus::On::Specification &&
            !derivation_.focus_on_specification(focus.number - 1)) {
            return fmt::format("`at {}` asks for more open specifications than the {} left",
                               focus.number, derivation_.open_specifications());
        }
        return std::nullopt;
    }

    /// A `let` stands at the leftmost open specification, or else at the focus of its step.
    std::optional<std::string> abbreviate(const Let& let, const Scope& standing) {
        std::optional<syntax::Error> fault;
        for (const Scope& scope : {standing, derivation_.scope()}) {
            try {
                const syntax::Abbreviation meant =
                    syntax::Elaborator(result_.names, scope).abbreviation(let.name, let.value);
                result_.names.hide(syntax::Space::Value, let.name.text, {meant, let.name.place});
                return std::nullopt;
            } catch (const syntax::Error& error) {
                fault = error;
            }
        }
        note(fault->place(), fault->what());
        return fmt::format("`let {}` is in error: {}", let.name.text, fault->what());
    }

    std::optional<Refinement> first_outcome(const WrittenStep& written, const Scope& scope,
                                            const Program& program, tactics::Record& record) {
        tactics::Outcomes outcomes(
            written.tactic, scope, program,
            {&result_.names, &prover_, written.place.line, options_.fuel, options_.trace, &holes_});
        std::optional<Refinement> outcome = outcomes.next();
        const tactics::Record& made = outcomes.record();
        ending_ = outcomes.ending();
        if (outcome || !record.furthest ||
            (made.furthest && made.furthest->progress > record.furthest->progress)) {
            record = made;
        }
        return outcome;
    }

    std::optional<Refinement> search(const WrittenStep& written, tactics::Record& record) {
        const Scope scope = derivation_.scope();
        const Program focus = derivation_.focus();
        std::optional<Refinement> outcome = first_outcome(written, scope, focus, record);
        const auto undecided = [&] { return !outcome && ending_ == tactics::Ending::Complete; };
        // Users do not see idle `con` blocks, which are kept only so that `removeCon` can be shown.
        if (undecided() && focus.contains(Form::ConBlock)) {
            const Refinement tidied = without_idle_constants(scope, focus);
            if (!tidied.uses().empty()) {
                outcome = first_outcome(written, scope, tidied.after(), record);
                outcome = outcome ? std::optional(tidied.then(*outcome)) : std::nullopt;
            }
        }
        // `at proc` is the procedure's block or, for a tactic that makes nothing of that, its body.
        if (undecided() && written.focus.on == Focus::On::Procedure) {
            outcome = first_outcome(written, scope.inside(focus, 0), focus.body(), record);
            outcome = outcome ? std::optional(Refinement::of_part(scope, focus, 0, *outcome))
                              : std::nullopt;
        }
        return outcome;
    }

    [[nodiscard]] std::optional<std::size_t> origin_of_focus() const {
        if (derivation_.focus().is(Form::Specification)) {
            return left_by_[derivation_.open_before_focus()];
        }
        const std::size_t taken = result_.item.steps.size();
        return taken > 0 ? std::optional(taken - 1) : std::nullopt;
    }

    void advance(const Refinement& outcome, Step& step) {
        const auto first =
            left_by_.begin() + static_cast<std::ptrdiff_t>(derivation_.open_before_focus());
        const auto closed = static_cast<std::ptrdiff_t>(outcome.before().open_specifications());
        const auto gap = left_by_.erase(first, first + closed);
        if (outcome.after().open_specifications() > 0) {
            left_by_.insert(gap, outcome.after().open_specifications(), result_.item.steps.size());
        }
        derivation_.refine(outcome);
        step.owes = outcome.owed();
        step.after = text_of(outcome.after(), step);
    }

    static std::string text_of(const Program& program, const Step& step) {
        return to_lines(step.lets ? step.lets->folded(program) : program);
    }

    void check_ghosts(const Refinement& outcome, const WrittenStep& written) {
        if (!is_haunted_) {
            if (const auto fault = ghost_fault(outcome.after(), outcome.scope())) {
                note(written.tactic.place, fault->message);
                is_haunted_ = true;
            }
        }
    }

    /// A proof may also speak of the locals that a tactic declared on the way to its obligations.
    void add_proof(const WrittenStep& written, Step& step) {
        if (!written.proof.present()) {
            return;
        }
        const Scope& scope = derivation_.scope();
        syntax::Elaborator elaborator(result_.names, scope);
        for (const Owed& owed : step.owes) {
            for (const logic::Term name : logic::free_names(owed.obligation->formula)) {
                if (name.is(logic::Op::Variable) && scope.find(name.name()) == nullptr) {
                    elaborator.expose({{name, logic::Domain(name.type())}});
                }
            }
        }
        try {
            step.proof = elaborator.proof(written.proof);
            step.owes = proofs::of_step(step.owes, *step.proof, scope);
        } catch (const syntax::Error& error) {
            note(error.place(), error.what());
        } catch (const syntax::Undetermined&) {
            note(written.proof.place, "this proof uses a name whose declaration is in error");
        }
    }

    void note(syntax::Place place, std::string message) {
        result_.item.errors.push_back({place.file != nullptr ? *place.file : result_.item.file,
                                       place.line, place.column, std::move(message)});
    }

    /// A fault in the library's text can only come of the arguments, so the step is blamed.
    void report(const syntax::Error& error, const WrittenStep& written) {
        const syntax::Place place = error.place();
        const bool in_step = place.file == written.place.file && place.begin >= written.place.begin;
        if (place.file != nullptr && place.file->starts_with(syntax::library_prefix)) {
            note(written.tactic.place,
                 fmt::format("{} (at {}:{})", error.what(), *place.file, place.line));
        } else {
            note(place, in_step ? error.what()
                                : fmt::format("{} (as applied at line {})", error.what(),
                                              written.place.line));
        }
    }

    const Development& development_;
    obligations::Prover& prover_;
    const DeriveOptions& options_;
    syntax::Holes& holes_;
    Derivation derivation_;
    std::deque<std::optional<std::size_t>> left_by_; // for each open specification, which step
    tactics::Ending ending_ = tactics::Ending::Complete;
    bool is_haunted_ = false; // a misuse of a ghost has been reported
    Derived result_;
};

void gather(const Program& program, const Scope& scope, std::vector<OpenSpecification>& found) {
    if (program.is(Form::Specification)) {
        found.push_back({program, scope});
    }
    for (std::size_t i = 0; i < program.parts().size(); ++i) {
        if (program.parts()[i].open_specifications() > 0) {
            gather(program.parts()[i], scope.inside(program, i), found);
        }
    }
}

} // namespace

Derived derive(const Development& development, obligations::Prover& prover,
               const DeriveOptions& options) {
    Derived derived;
    Item item = inference::with_holes_filled(development.search, prover, [&](syntax::Holes& holes) {
        derived = Deriver(development, prover, options, holes).run();
        auto contracts = inference::contracts_in(derived.item.correctness->refinement);
        return inference::Elaborated{std::move(derived.item), std::move(contracts)};
    });
    derived.item = std::move(item);
    return derived;
}

std::vector<OpenSpecification> open_specifications(const Program& program, const Scope& scope) {
    std::vector<OpenSpecification> found;
    gather(program, scope, found);
    return found;
}

} // namespace uriel::engine
