using System.Net;
using HazardMeta.IO.Settings;

namespace HazardMeta.Page.Exchange;

/// <summary>Gives a control to each option that has a label, unless the page's own HTML has one for it.</summary>
internal static class Controls
{
    /// <summary>The page, with those of each topic in place of a comment such as <c>&lt;!-- Analysis controls --&gt;</c>.</summary>
    public static string AddTo(string page)
    {
        bool HasOwn(Setting setting) =>
            page.Contains($"data-option=\"{setting.Key}\"", StringComparison.Ordinal)
            || page.Contains($":{setting.Key}\"", StringComparison.Ordinal)
            || page.Contains($"data-label=\"{setting.Label}\"", StringComparison.Ordinal);

        // Paths name the user's own files, which the page takes by upload and gives by download.
        var lacking = Setting.All.Where(setting => setting.Label is not null && setting.Kind != SettingKind.Path && !HasOwn(setting));
        foreach (var topic in lacking.ToLookup(setting => setting.Topic))
        {
            page = page.Replace($"<!-- {topic.Key} controls -->", string.Join('\n', topic.Select(Labelled)), StringComparison.Ordinal);
        }

        return page;
    }

    private static string Labelled(Setting setting)
    {
        string look = setting.Topic == SettingTopic.Input ? "" : " class=\"row\"";
        string needs = setting.Control.Needs is { } kind ? $" data-for=\"{kind}\"" : "";
        string label = setting.Control.Aside is { } aside ? $"{setting.Label}, {aside}" : setting.Label!;
        return $"<label{look}{needs}>{WebUtility.HtmlEncode(label)} {Field(setting)}</label>";
    }

    private static string Field(Setting setting)
    {
        string option = $"data-option=\"{setting.Key}\"";
        string unset = WebUtility.HtmlEncode(setting.Control.Unset);
        if (setting.Control.Choices is not [])
        {
            var choices = setting.Control.Choices.Select(WebUtility.HtmlEncode);
            string entries = string.Concat(choices.Select(choice => $"<option value=\"{choice!.Split(':')[0]}\">{choice}</option>"));
            return $"<select {option}><option value=\"\">{unset}</option>{entries}</select>";
        }

        return setting.Kind switch
        {
            SettingKind.Flag => $"<input {option} type=\"checkbox\">",
            SettingKind.List or SettingKind.Pairs => $"<input {option} data-list size=\"14\" placeholder=\"{unset}\">",
            _ => $"<input {option} size=\"14\" placeholder=\"{unset}\">",
        };
    }
}
