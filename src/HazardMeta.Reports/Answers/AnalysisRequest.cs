using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Results;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;

namespace HazardMeta.Reports.Answers;

/// <summary>One job to do on one table. Every front makes these, and has no other way to a result.</summary>
/// <param name="Verb">Fit, map, sensitivity, screen, network, design or safety.</param>
/// <param name="Settings">All that was chosen.</param>
/// <param name="Table">The data as they were read.</param>
internal sealed record AnalysisRequest(Verb Verb, RunSettings Settings, TrialTable Table)
{
    public bool IsNetwork =>
        IsOneDrug || Verb == Verb.Network || (Verb is Verb.Sensitivity or Verb.Check && Settings.Network.Reference is not null);

    /// <summary>One comparison with its doses is a network of two treatments.</summary>
    public bool IsOneDrug =>
        Settings.Reading.Dose is not null
        && (Verb == Verb.Fit || (Verb is Verb.Sensitivity or Verb.Check && Settings.Network.Reference is null));

    /// <exception cref="InputException">The table has problems as a network.</exception>
    public TrialNetwork Network => Table.ToNetwork(IsOneDrug);

    /// <summary>Finds what is wrong with the data, so that nothing is prepared for a job that cannot start.</summary>
    /// <exception cref="InputException">They do not suit the job.</exception>
    public AnalysisRequest Checked()
    {
        (bool IsAsked, Referent Option)[] ofTwoArms =
        [
            (Settings.LeaveOneOut, Mention.LeaveOneOut),
            (Settings.Cumulative is not null, Mention.Cumulative),
            (Settings.Classical, new Flag("classical")),
        ];
        InputException.ThrowIfAny([
            .. ofTwoArms
                .Where(each => IsOneDrug && each.IsAsked)
                .Select(each =>
                    Say($"{each.Option} does not work with {Mention.Dose}. Remove one of them; {Mention.Exclude} leaves out a trial.")
                ),
            .. Verb == Verb.Design ? NextTrial.FindProblems(Settings.Analysis, Settings.Events) : [],
        ]);
        if (Verb == Verb.Safety)
        {
            SafetySummary.Check(Table, Settings.Analysis);
        }
        else if (Verb == Verb.Screen)
        {
            InputException.ThrowIfAny(Table.Patients?.HasDates == true ? Table.AllFaults() : Table.Faults);
        }
        else
        {
            _ = IsNetwork ? (object)Network : Table.ToTrialSet();
        }

        if (Verb == Verb.Fit && Settings.Cumulative is { } column)
        {
            CumulativeAnalysis.Order(new AnalysisPlan(Table.ToTrialSet(), Settings.Analysis).Data.Trials, column);
        }

        return this;
    }

    /// <summary>As <see cref="Checked"/>, and also what keeps the settings from suiting the data.</summary>
    public IReadOnlyList<Problem> FindProblems()
    {
        try
        {
            Checked();
            _ = IsNetwork ? new AnalysisPlan(Network, Settings.Analysis, Settings.Network.Reference) : null;
            return Verb is Verb.Screen or Verb.Safety || IsNetwork ? [] : MetaAnalysis.FindFaults(Table.ToTrialSet(), Settings.Analysis);
        }
        catch (InputException exception)
        {
            return exception.Faults;
        }
    }

    /// <param name="stage">Gives what is to receive the progress of a stage of this name.</param>
    /// <param name="cancellation">Stops the job.</param>
    /// <exception cref="InputException">The data or the settings do not suit the job.</exception>
    public AnalysisAnswer Run(Func<string, IProgress<double>?> stage, CancellationToken cancellation)
    {
        Checked();
        var earlier = Settings.Since is { } folder ? StoredResult.Of(Verb.Keyword(), folder) : null;
        var answer = Analyse(stage, cancellation);
        answer.Changes = earlier is null ? null : ResultChanges.Between(earlier, StoredResult.Parse(answer.Json()));
        return answer;
    }

    private AnalysisAnswer Analyse(Func<string, IProgress<double>?> stage, CancellationToken cancellation)
    {
        var analysis = Settings.Analysis;
        switch (Verb)
        {
            case Verb.Fit when IsOneDrug:
                return new DoseAnswer(NetworkAnalysis.Fit(Network, analysis, null, stage("Sampling"), cancellation));
            case Verb.Fit:
                var fit = MetaAnalysis.Fit(Table.ToTrialSet(), analysis, stage("Sampling"), cancellation);
                fit.Fitted.Paper?.Get(cancellation);
                fit.Divided?.Get(cancellation);
                fit = Settings.Cumulative is { } column
                    ? CumulativeAnalysis.AddTo(fit, column, stage("As the trials accrue"), cancellation)
                    : fit;
                return new FitAnswer(
                    fit,
                    Settings.LeaveOneOut ? LeaveOneOut.Run(fit, stage("Leaving out each trial"), cancellation) : null,
                    Settings.Classical
                );
            case Verb.Design:
                return new DesignAnswer(
                    NextTrial.Plan(
                        MetaAnalysis.Run(Table.ToTrialSet(), analysis, standsAlone: false, stage("Sampling"), cancellation),
                        Settings.Events,
                        cancellation
                    )
                );
            case Verb.Map:
                // The weight serves the file for RBesT, and not the fit.
                analysis = Settings.RBesT is null ? analysis : analysis with { StatedMapWeight = null };
                return new MapAnswer(MetaAnalysis.DeriveMapPrior(Table.ToTrialSet(), analysis, stage("Sampling"), cancellation));
            case Verb.Network:
                return new NetworkAnswer(NetworkAnalysis.Fit(Network, analysis, Settings.Network, stage("Sampling"), cancellation));
            case Verb.Sensitivity when IsNetwork:
                return GridAnswer.Of(
                    NetworkAnalysis.RunSensitivity(
                        Network,
                        analysis,
                        Settings.Network.Reference,
                        Settings.Variations,
                        stage("Analyses"),
                        cancellation
                    )
                );
            case Verb.Sensitivity:
                return GridAnswer.Of(
                    SensitivityAnalysis.Run(Table.ToTrialSet(), analysis, Settings.Variations, stage("Analyses"), cancellation)
                );
            case Verb.Screen:
                bool writesJson = Settings.Format == OutputFormat.Json || (Settings.Out ?? Settings.Since) is not null;
                var screen = Screen.Run(
                    Table.Outcomes,
                    analysis,
                    writesJson ? ScreenDetail.Whole : ScreenDetail.OnDemand,
                    stage("Outcomes"),
                    cancellation
                );
                return new ScreenAnswer(Settings.FalseDiscoveryRate is { } rate ? screen.FlagAt(rate) : screen);
            case Verb.Safety:
                var options = new SafetyOptions();
                options = new()
                {
                    AtLeast = Settings.AtLeast ?? options.AtLeast,
                    FalseDiscoveryRate = Settings.FalseDiscoveryRate ?? options.FalseDiscoveryRate,
                };
                return new SafetyAnswer(
                    SafetySummary.Run(Table, analysis, options, stage("Outcomes"), cancellation),
                    Names.Of(Settings, Table)
                );
            default:
                throw new InvalidOperationException($"{Verb} is no analysis.");
        }
    }
}
