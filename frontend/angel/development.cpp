#include "engine/tactics/development.hpp"

#include "engine/modules/running.hpp"
#include "engine/program/code.hpp"
#include "engine/program/ghosts.hpp"
#include "frontend/angel/steps.hpp"
#include "frontend/angel/uses.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;

class DevelopmentReader {
public:
    explicit DevelopmentReader(ItemContext& context)
        : context_(context), parser_(context.parser()), local_(context.environment()),
          steps_(context, *development_) {}

    void read() {
        const Place start = parser_.take().place;
        development_->name = context_.item_name().text;
        declare_type_parameters(read_type_parameters(parser_), local_);
        development_->vacuity = context_.vacuity();
        development_->search = context_.search();
        while (!parser_.at("end") && !steps_.at_next_item()) {
            steps_.read_line([&] { read_line(); });
        }
        development_->place = parser_.since(start);
        development_->storage = context_.storage();
        context_.set_value(std::shared_ptr<const engine::Development>(development_));
        if (!parser_.accept("end")) {
            parser_.fail_missing(fmt::format("the `end` of development `{}`", development_->name));
        }
        development_->place = parser_.since(start);
        if (!steps_.has_started() && !steps_.is_damaged()) {
            context_.report(
                {start, fmt::format("development `{}` has no `spec`", development_->name)});
        }
        context_.add_task(development_task(development_, context_.source()));
    }

private:
    void read_line() {
        const bool has_started = steps_.has_started();
        if (!has_started && (context_.local_declaration(local_, development_->vacuity) ||
                             read_uses(context_, local_))) {
            return;
        }
        const Token& keyword = parser_.peek();
        if (!has_started && keyword.is("spec")) {
            read_specification(context_, steps_, local_, *development_);
        } else if (steps_.at_step()) {
            if (!has_started && !steps_.is_damaged()) {
                context_.report({keyword.place, "a development's `spec` comes before its steps"});
            }
            steps_.start(local_, local_);
            steps_.read_step_or_let();
        } else if (keyword.is("spec")) {
            throw Error(keyword.place, "a development has only one `spec`");
        } else if (keyword.is("var") || keyword.is("const") || keyword.is("ghost") ||
                   keyword.is("uses")) {
            throw Error(keyword.place, fmt::format("`{}` comes before the `spec`", keyword.text));
        } else {
            parser_.fail(has_started ? "`step`, `let` or `end`"
                                     : "`const`, `var`, `let` or `spec`");
        }
    }

    ItemContext& context_;
    Parser& parser_;
    Environment local_;
    std::shared_ptr<engine::Development> development_ = std::make_shared<engine::Development>();
    StepReader steps_; // it starts at the `spec`
};

} // namespace

engine::PartDeriver deriver_of(const std::shared_ptr<const engine::Development>& development,
                               const SourcePtr& source) {
    return [development, source](obligations::Prover& prover) {
        engine::Derived derived = engine::derive(*development, prover);
        const engine::Scope& scope = development->scope;
        engine::DerivedPart part{std::move(derived.item),
                                 {scope, engine::collected(erased(derived.program, scope))}};
        for (engine::InputError& error : part.item.errors) {
            error.source_line = error.file == source->path() ? source->line(error.line) : "";
        }
        engine::require_callees(part.item, part.body.code, scope, prover);
        return part;
    };
}

engine::Task development_task(const std::shared_ptr<const engine::Development>& development,
                              const SourcePtr& source) {
    const auto derive = [own = deriver_of(development, source)](obligations::Prover& prover) {
        engine::DerivedPart derived = own(prover);
        engine::require_modules(derived.item, derived.body.scope, prover);
        return std::move(derived.item);
    };
    const auto executable = [development, source](obligations::Prover& prover) {
        const engine::Derived derived = engine::derive(*development, prover);
        require_steps_taken(derived.item);
        const engine::semantics::Contract contract{.scope = development->scope,
                                                   .specification = development->specification,
                                                   .code = engine::collected(derived.program),
                                                   .steps = derived.item.steps};
        return engine::executable_client(contract, source->path(), prover);
    };
    return {.name = development->name,
            .line = development->place.line,
            .derive = derive,
            .executable = executable};
}

void read_specification(ItemContext& context, StepReader& steps, const Environment& local,
                        engine::Development& development) {
    context.parser().take();
    steps.start(local, local);
    const Node written =
        context.parser().program_before(std::to_array<std::string_view>({"step", "let", "end"}));
    // A name that a damaged line was to declare is not reported as unknown.
    if (steps.is_damaged() || !steps.checker().program(written)) {
        return;
    }
    context.checked([&] {
        development.specification = local.elaborator().program(written);
        context.well_formed(development.specification, local.scope, written.place);
        check_precondition(development.vacuity, development.specification, local.scope);
    });
}

void read_development(ItemContext& context) {
    DevelopmentReader(context).read();
}

} // namespace uriel::frontend::angel
