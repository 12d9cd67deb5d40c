namespace HazardMeta.Reports.Sections;

/// <summary>The paragraphs of a report's methods, in their order.</summary>
internal enum Topic
{
    Data,
    Model,
    Priors,
    Reporting,
    Checks,
    Computation,
}

/// <summary>A sentence of the methods. Analyses that share it have it said once.</summary>
internal sealed record Method(Topic Topic, string Text)
{
    public static IEnumerable<Method> Of(Topic topic, params string?[] sentences) =>
        sentences.Where(text => !string.IsNullOrEmpty(text)).Select(text => new Method(topic, text!));
}
