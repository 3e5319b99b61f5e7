// The numbers that choose between the methods of a solve. Amounts of work are in passes; see
// work_estimates.h. Weights and waits make ranks; see portfolio/portfolio.h.
#pragma once

#include <cstddef>
#include <cstdint>

#include "portfolio/schedule.h"

namespace rowfold {

// The estimates of work.

// The plain simplex, which has neither factored rows nor linking columns.
inline constexpr double kPlainPasses = 3300.0;
// An explicit row that binds takes several pivots, each across many keys, and a factored row spares
// the simplex about one. The passes for as many explicit rows as factored ones:
inline constexpr double kExplicitPasses = 17000.0;
// Sifted VUB pairs leave the other rows to a plain simplex, so those cost far less.
inline constexpr double kUnpairedPasses = 3400.0;
// Through sifting and long steps, a GUB set spares a pivot for so many members, up to a limit.
inline constexpr double kMembersPerPivot = 20.0;
inline constexpr double kMostPivotsPerSet = 20.0;
// A network pivot's work for each node of the subtree that it moves.
inline constexpr double kWorkPerNode = 40.0;
// The level method's steps: the least, and those for each column where one block holds all rows.
// Each block has cuts of its own, so smaller ones need fewer in proportion.
inline constexpr double kLeastSteps = 30.0;
inline constexpr double kStepsPerColumn = 5.0;
inline constexpr double kStepWorkPerVariable = 200.0;
// The simplex takes a pivot a row, and each does this work for each row of a linking column.
inline constexpr double kDenseWorkPerRow = 10.0;

// The search for factored rows.

// An explicit equation is sure to bind, so it lengthens a wait by this factor.
inline constexpr double kEquationWeight = 8.0;
inline constexpr double kDetectionPasses = 10.0;

// Linking columns.

// In a smaller model even dense pivots are cheap.
inline constexpr std::int32_t kLeastLinkedRows = 4000;
// A try that is not needed costs a whole level method, so it waits for a multiple of its excess.
inline constexpr double kWaitPerExcess = 3.0;

// The dual LP.

// A smaller model is solved in the time that forming its dual takes.
inline constexpr std::int32_t kLeastDualizedRows = 1000;

// The starts, and when factored rows are dropped.

// A cap on the ascent, which nearly always converges before.
inline constexpr std::int32_t kMostAscentSteps = 400;
// Where factors of the kernel outgrow the matrix by this factor, the forest is only overhead.
inline constexpr std::int64_t kFilledKernel = 2;
// The plain simplex first looks for a network to take up when that adds little to its work. Factors
// with more entries a row are not those of a forest with a small kernel. Factored pivots are the
// cheaper ones if the kernel has under this share of the binding rows.
inline constexpr double kFirstLookPasses = 200.0;
inline constexpr std::int64_t kForestLikeFill = 5;
inline constexpr double kSmallKernelShare = 0.15;
// On a network this dense, in which few nodes have a supply or a demand, the dual needs under a
// tenth of the primal's pivots.
inline constexpr double kDenseNetworkDegree = 6.0;
inline constexpr double kFewTerminalsShare = 0.1;

// The ranks of the simplex candidates.

// The barrier seldom beats a simplex that has factored rows, whose pivots are few. One that needs
// more work than a plain simplex is expected to has lost that promise, and counts in full. Any
// other simplex is favoured for its set-up and first pivots, in which an easy model is solved.
inline constexpr double kFavouredWeight = 1.0 / 16.0;
inline constexpr double kFirstPasses = 200.0;
// Linking columns are dense columns to the barrier, which then takes two to three times its usual
// iterations. A level method that needs at most so many steps is favoured by as much.
inline constexpr double kStepsOfBarrier = 250.0;
inline constexpr double kLinkingWeight = 1.0 / 3.0;
// A simplex that is not the favourite, and has had its trial, does this much less work than that.
inline constexpr double kOutsiderWeight = 16.0;
// Where few explicit rows bind, a factored solve takes 100 to 300. The trial grows without limit as
// the wait goes to zero, where the structure leads.
inline constexpr double kLeastTrial = 400.0;
inline constexpr double kTrialTimesWait = 1e5;
// The other simplex method is a long shot, so it gets a thread only once the favourite has
// done what a plain simplex is expected to need.
inline constexpr double kSpareWait = kPlainPasses / kReachShare;

// The barrier.

// The rest of the memory is left to the simplex, and to the errors of the prediction.
inline constexpr double kBarrierMemoryShare = 0.75;
// About the least that a run could cost.
inline constexpr double kLeastBarrierPasses = 1500.0;
// A run that takes several times what it has foreseen lets the others go on.
inline constexpr double kBarrierWeight = 0.1;
// With up to so many dimensions for each row, the pushes on an optimal face are seldom dearer than
// a second run of the barrier, and their first basis is found among few columns.
inline constexpr double kPushedFaceRatio = 4.0;
// Nothing is foreseen of crossover and the last pivots, but they seldom fail.
inline constexpr double kFinishingWeight = 0.25;

// The old basis; see warm_start.h.

// What a cold solve does not count: presolve, its undoing, and the next warm solve's factors.
inline constexpr double kUncountedPasses = 400.0;
// Pivots that need more than presolve and its undoing are made on the presolved LP, if that has at
// most this share of the model's size.
inline constexpr double kPresolvePasses = 200.0;
inline constexpr double kKeptReductionShare = 0.75;
// A measurement holds until the model has grown by this factor.
inline constexpr double kOutgrown = 1.25;
// The head start is reviewed each time that it has done this share of a cold solve's work.
inline constexpr double kReviewShare = 1.0 / 64.0;
inline constexpr std::int64_t kReviewedPivots = 8;
// Where warm solves have been the sooner, one may take so many cold ones' work. It is not judged
// before a share of one.
inline constexpr double kBenefitOfDoubt = 2.0;
inline constexpr double kWinnersShare = 0.25;
// Less counted work than this is not worth a second candidate.
inline constexpr double kLeastHeadStart = 5e6;
// The share of the latest warm solve in their mean.
inline constexpr double kLatestShare = 0.25;
// While warm solves lose, one goes on only if it promises to take a small share of a cold one.
// Their mean fades meanwhile, so that they get a full try again.
inline constexpr double kLosersShare = 0.125;
inline constexpr double kFading = 0.98;
// As an outsider it does so much less work than the favourite.
inline constexpr double kWarmWeight = 3.0;
// A solve of less counted work is not worth the risk that the barrier has won by chance.
inline constexpr double kLeastBarrierRecord = 1e8;

}  // namespace rowfold
