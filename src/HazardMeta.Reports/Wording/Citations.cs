using HazardMeta.Data;

namespace HazardMeta.Reports.Wording;

/// <summary>The sources that one text cites. Each property gives the words that cite a source, and adds it to the references.</summary>
internal sealed class Citations
{
    private readonly List<string> references = [];

    /// <summary>By first author.</summary>
    public IReadOnlyList<Phrase> References => [.. references.Order(StringComparer.Ordinal)];

    public string Holzhauer =>
        Cite(
            "Holzhauer (2017)",
            "Holzhauer B. Meta-analysis of aggregate data on medical events. Statistics in Medicine 2017; 36: 723–737."
        );

    public string Roever =>
        Cite(
            "Röver, Wu, Loos and Friede (2025)",
            "Röver C, Wu Q, Loos A, Friede T. Bayesian random-effects meta-analysis of aggregate data on clinical events. 2025; arXiv:2504.12214."
        );

    public string Dias =>
        Cite(
            "Dias et al. 2010",
            "Dias S, Welton NJ, Caldwell DM, Ades AE. Checking consistency in mixed treatment comparison meta-analysis. Statistics in Medicine 2010; 29: 932–944."
        );

    public string Salanti =>
        Cite(
            "Salanti et al. 2011",
            "Salanti G, Ades AE, Ioannidis JPA. Graphical methods and numerical summaries for presenting results from multiple-treatment meta-analysis: an overview and tutorial. Journal of Clinical Epidemiology 2011; 64: 163–171."
        );

    public string Hoffman =>
        Cite(
            "Hoffman and Gelman 2014",
            "Hoffman MD, Gelman A. The No-U-Turn sampler: adaptively setting path lengths in Hamiltonian Monte Carlo. Journal of Machine Learning Research 2014; 15: 1593–1623."
        );

    public string Vehtari =>
        Cite(
            "Vehtari et al. 2021",
            "Vehtari A, Gelman A, Simpson D, Carpenter B, Bürkner PC. Rank-normalization, folding, and localization: an improved R-hat for assessing convergence of MCMC. Bayesian Analysis 2021; 16: 667–718."
        );

    public string Kallioinen =>
        Cite(
            "Kallioinen et al. 2024",
            "Kallioinen N, Paananen T, Bürkner PC, Vehtari A. Detecting and diagnosing prior and likelihood sensitivity with power-scaling. Statistics and Computing 2024; 34: 57."
        );

    public string Efron =>
        Cite(
            "Efron 1977",
            "Efron B. The efficiency of Cox's likelihood function for censored data. Journal of the American Statistical Association 1977; 72: 557–565."
        );

    public string Shahbaba =>
        Cite(
            "Shahbaba et al. 2014",
            "Shahbaba B, Lan S, Johnson WO, Neal RM. Split Hamiltonian Monte Carlo. Statistics and Computing 2014; 24: 339–349."
        );

    public string BouRabee =>
        Cite(
            "Bou-Rabee et al. 2026",
            "Bou-Rabee N, Carpenter B, Kleppe TS, Liu S. The within-orbit adaptive leapfrog no-U-turn sampler. Journal of Machine Learning Research 2026; 27."
        );

    public string Berry =>
        Cite(
            "Berry and Berry (2004)",
            "Berry SM, Berry DA. Accounting for multiplicities in assessing drug safety: a three-level hierarchical mixture model. Biometrics 2004; 60: 418–426."
        );

    public string Xia =>
        Cite(
            "Xia, Ma and Carlin (2011)",
            "Xia HA, Ma H, Carlin BP. Bayesian hierarchical modeling for detecting safety signals in clinical trials. Journal of Biopharmaceutical Statistics 2011; 21: 1006–1029."
        );

    public string Turner =>
        Cite(
            "Turner et al. (2015)",
            "Turner RM, Jackson D, Wei Y, Thompson SG, Higgins JPT. Predictive distributions for between-study heterogeneity and simple methods for their application in Bayesian meta-analysis. Statistics in Medicine 2015; 34: 984–998."
        );

    public string Kuss =>
        Cite(
            "Kuss 2015",
            "Kuss O. Statistical methods for meta-analyses including information from studies without any events—add nothing to nothing and succeed nevertheless. Statistics in Medicine 2015; 34: 1097–1116."
        );

    public string Miettinen =>
        Cite(
            "Miettinen and Nurminen (1985)",
            "Miettinen O, Nurminen M. Comparative analysis of two rates. Statistics in Medicine 1985; 4: 213–226."
        );

    public string ChuangStein =>
        Cite(
            "Chuang-Stein and Beltangady 2011",
            "Chuang-Stein C, Beltangady M. Reporting cumulative proportion of subjects with an adverse event based on data from multiple studies. Pharmaceutical Statistics 2011; 10: 3–7."
        );

    public string Benjamini =>
        Cite(
            "Benjamini and Hochberg (1995)",
            "Benjamini Y, Hochberg Y. Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B 1995; 57: 289–300."
        );

    public string Prisma =>
        Cite(
            "Page et al. 2021",
            "Page MJ, McKenzie JE, Bossuyt PM, et al. The PRISMA 2020 statement: an updated guideline for reporting systematic reviews. BMJ 2021; 372: n71."
        );

    public string PrismaHarms =>
        Cite(
            "Zorzela et al. 2016",
            "Zorzela L, Loke YK, Ioannidis JP, et al. PRISMA harms checklist: improving harms reporting in systematic reviews. BMJ 2016; 352: i157."
        );

    private string Cite(string citation, string reference)
    {
        if (!references.Contains(reference))
        {
            references.Add(reference);
        }

        return citation;
    }
}
