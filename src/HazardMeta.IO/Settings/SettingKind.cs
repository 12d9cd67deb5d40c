namespace HazardMeta.IO.Settings;

/// <summary>The shape of an option's value.</summary>
internal enum SettingKind
{
    /// <summary>One word or name.</summary>
    Text,

    /// <summary>One number.</summary>
    Number,

    /// <summary>The path of a file or folder; in a settings file it is relative to that file.</summary>
    Path,

    /// <summary>On or off.</summary>
    Flag,

    /// <summary>Any number of names. A later list replaces an earlier one.</summary>
    List,

    /// <summary>Any number of NAME=VALUE pairs. Later pairs are added to earlier ones.</summary>
    Pairs,
}

/// <summary>What an option is about, and so which commands take it.</summary>
internal enum SettingTopic
{
    /// <summary>Where the data are, and how to read them.</summary>
    Input,

    /// <summary>The model, its priors and the sampling.</summary>
    Analysis,

    /// <summary>What one command adds, and where the output goes.</summary>
    Run,
}
