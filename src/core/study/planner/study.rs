//! The planner's whole study. Every figure is read from the pool at one moment, so they all agree.

use super::memo::Memo;
use super::{
    CaseFindings, Consolidation, Findings, FloorSweep, OwnPlan, Planner, StudyRequest, SweepRequest, Variation,
    VolumeCurve,
};
use crate::core::model::{Bill, Discount, LeftOut, Plan, PlanCheck, SavingBreakdown, TodaysRoute, tidy};
use crate::core::study::Appraisal;
use crate::{Result, Text};

/// Is told the name of a long stage, how many of its steps are done, and how many it has.
type Progress<'a> = &'a mut dyn FnMut(&str, usize, usize);

#[derive(Default)]
pub(super) struct Memos {
    /// The key has no discounts, so that moving a slider does not explain the same tasks again.
    left_out: Memo<(Vec<Variation>, Vec<usize>), Vec<LeftOut>>,
    terms: Memo<Vec<Variation>, Vec<Text>>,
    checks: Memo<(Vec<Variation>, Plan), Option<PlanCheck>>,
    changes: Memo<(Vec<Variation>, Plan, Plan), Vec<Consolidation>>,
    todays_routes: Memo<(), Vec<Option<TodaysRoute>>>,
    own: Memo<(Vec<Variation>, OwnPlan), (Plan, Option<Text>)>,
    curves: Memo<(Vec<Variation>, [Plan; 2]), Vec<VolumeCurve>>,
}

impl Planner {
    /// Searches each question of the request in turn. After [`Self::glance`] it answers at once instead.
    pub fn study(&mut self, request: &StudyRequest, progress: Progress) -> Result<Findings> {
        let mut memos = std::mem::take(&mut self.memos);
        let found = self.findings(request, &mut memos, progress)?;
        if self.wanted.is_some() || self.must_stop() {
            self.memos = memos;
            return Ok(found);
        }
        // A later search may have bettered an earlier figure. This second reading searches only for what is new.
        self.findings(request, &mut Memos::default(), progress)
    }

    fn findings(&mut self, request: &StudyRequest, memos: &mut Memos, progress: Progress) -> Result<Findings> {
        let with = |changes: &[Variation]| [&request.terms[..], changes].concat();
        let chosen = request.cases.iter().find(|case| Some(case.id) == request.chosen);
        let terms = &with(chosen.map_or(&[], |case| &case.changes));
        let timed =
            |own: &OwnPlan| memos.own.get((request.terms.clone(), own.clone()), || self.timed(&request.terms, own));
        let (own, own_timing) = request.own.as_ref().map(timed).transpose()?.unzip();
        let own_start = own.as_ref().filter(|_| request.own.as_ref().is_some_and(|own| own.is_start));
        self.start_from(own_start.cloned());
        // A case that is new may add to the pool, so each is asked before any figure is read.
        let mut curves = Vec::new();
        for all in request.cases.iter().map(|case| with(&case.changes)) {
            self.difference(&request.terms, &all)?;
            let key = self.key(&all)?;
            let best = self.known(&key)?.best.filter(|_| request.volume_curves && !key.terms.rebates.offers.is_empty());
            let others = all.iter().filter(|change| !matches!(change, Variation::Rebate { .. }));
            let plain = if best.is_some() { self.solve(&others.cloned().collect::<Vec<_>>())?.best } else { None };
            let through = |plan: Plan| {
                let plans = [plain.map_or(plan.clone(), |bill| bill.plan()), plan];
                memos.curves.get((all.clone(), plans.clone()), || self.volume_curves(&all, &plans))
            };
            curves.push(best.map(|best| best.plan).map(through).transpose()?.unwrap_or_default());
        }
        let today = memos.todays_routes.get((), || {
            let instance = self.instance(&self.key(&[])?)?;
            Ok((0..instance.task_count()).map(|task| instance.todays_route(task)).collect())
        })?;

        let usual = if chosen.is_some() { self.savings(&request.terms)?.at_list_prices.best } else { None };
        let savings = self.savings(terms)?;
        let optimised =
            Appraisal { best: savings.optimised.best.map(|best| self.split(best, request)), ..savings.optimised };
        let own_bill = own_start.map(|plan| self.bill(terms, plan)).transpose()?.flatten();
        let (best, alone) = (optimised.best.as_ref(), savings.at_list_prices.best.as_ref());
        let mut found = Findings {
            chosen: chosen.map(|case| case.id),
            terms: memos.terms.get(terms.clone(), || Ok(self.document.varied(terms)?.terms_words(terms)))?,
            left_out: self.explain_left_out(terms, &optimised, memos)?,
            departures: best.map(|best| best.departures(&self.document)).unwrap_or_default(),
            base: if chosen.is_some() { self.solve(&request.terms)? } else { optimised.clone() },
            totals: savings.totals,
            is_proven_at_list_prices: savings.at_list_prices.is_proven(),
            saved: self.saved(terms)?,
            sacrifices: savings.sacrifices,
            discounts_on_offer: savings.discounts_on_offer,
            breakdown: best.zip(alone).and_then(|(best, alone)| {
                SavingBreakdown::new(&self.document, best, [alone, usual.as_ref().unwrap_or(alone)], &today)
            }),
            own: own.as_ref().map(|plan| self.check(terms, plan, memos)).transpose()?.flatten(),
            own_timing: own_timing.flatten(),
            starts_from_own: own_bill.is_some(),
            start: own_bill.or(savings.same_routes),
            optimised,
            ..Findings::default()
        };
        self.compare_with_start(terms, request, &mut found, memos)?;
        if request.todays_routes && found.breakdown.is_some() {
            let routes = today.into_iter().map(|route| route.map(|route| route.arcs).unwrap_or_default());
            found.todays_routes = Some(Plan { routes: routes.collect() });
        }
        for (case, curves) in request.cases.iter().zip(curves) {
            let (all, words) =
                (with(&case.changes), Text::join(Variation::all_words(&case.changes, &self.document), "; ", "；"));
            let own = if Some(case.id) == found.chosen { found.optimised.clone() } else { self.solve(&all)? };
            let (left_out, difference) =
                (self.explain_left_out(&all, &own, memos)?, self.difference(&request.terms, &all)?);
            found.cases.push(CaseFindings { id: case.id, words, found: own, left_out, difference, curves });
        }
        // With no plan known, a glance would have to search at every rate before it could answer.
        if let Some(sweep) = request.sweep.as_ref().filter(|_| found.optimised.best.is_some() || self.wanted.is_none())
        {
            self.sweep_rates_and_floors(sweep, &mut found, progress)?;
        }
        found.price_cuts = request.price_cuts.then(|| self.price_cuts(terms)).transpose()?;
        let ranked = |done, all| progress("carriers", done, all);
        found.bargains = request.bargains.then(|| self.bargains(terms, ranked)).transpose()?;
        found.entry_price = request.entry_price.as_ref().map(|edge| self.entry_price(terms, edge)).transpose()?;
        Ok(found)
    }

    fn split(&self, bill: Bill, request: &StudyRequest) -> Bill {
        if request.split_by_weight { bill.split_by_weight(&self.document) } else { bill }
    }

    fn explain_left_out(&self, terms: &[Variation], found: &Appraisal, memos: &mut Memos) -> Result<Vec<LeftOut>> {
        let (Some(best), limits) = (&found.best, self.key(terms)?.limits) else { return Ok(Vec::new()) };
        memos.left_out.get((limits.clone(), best.plan().left_out()), || self.left_out(&limits, best))
    }

    /// Checks the tasks that have a route, and takes any rebate off their cost.
    fn check(&mut self, terms: &[Variation], plan: &Plan, memos: &mut Memos) -> Result<Option<PlanCheck>> {
        memos.checks.get((terms.into(), plan.clone()), || {
            let (instance, file) = (self.instance(&self.key(terms)?)?, self.document.varied(terms)?);
            if !plan.has_shape_of(&instance) {
                return Ok(None);
            }
            let absent: Vec<_> = plan.left_out().into_iter().map(|task| file.tasks[task].id.clone()).collect();
            let check = file.check(&plan.clone().on_next_departures(&instance).named(&instance), &absent, None);
            let rebates = self.bill(terms, plan)?.into_iter().flat_map(|bill| bill.rebates);
            Ok(Some(PlanCheck { cost: tidy(check.cost - rebates.map(|rebate| rebate.earned).sum::<f64>()), ..check }))
        })
    }

    fn compare_with_start(
        &mut self,
        terms: &[Variation],
        request: &StudyRequest,
        found: &mut Findings,
        memos: &mut Memos,
    ) -> Result<()> {
        let (Some(start), Some(best)) = (&found.start, &found.optimised.best) else { return Ok(()) };
        let Some((before, after)) = self.in_common(terms, [start, best])? else { return Ok(()) };
        let key = (terms.into(), before.plan(), after.plan());
        found.changes = memos.changes.get(key, || self.changes(terms, &before, &after))?;
        if found.starts_from_own {
            found.broken = self.check(terms, &before.plan(), memos)?.map(|check| check.broken).unwrap_or_default();
        }
        found.compared = Some((self.split(before, request), self.split(after, request)));
        Ok(())
    }

    fn sweep_rates_and_floors(&mut self, asked: &SweepRequest, found: &mut Findings, progress: Progress) -> Result<()> {
        let (SweepRequest { base, rates, floors, .. }, provider) = (asked, asked.provider.as_deref());
        found.sweep = Some(self.sweep(base, provider, rates, |done| progress("rates", done, rates.len()))?);
        for &floor in floors {
            progress("floors", found.heat_map.len(), floors.len());
            let sweep = rates.iter().map(|&rate| self.cost_at(base, provider, Discount { rate, floor }));
            found.heat_map.push(FloorSweep { floor, sweep: sweep.collect::<Result<_>>()? });
        }
        Ok(())
    }
}
