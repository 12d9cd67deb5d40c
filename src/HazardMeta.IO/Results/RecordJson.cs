using System.Text.Json;
using HazardMeta.IO.Files;
using HazardMeta.IO.Registry;

namespace HazardMeta.IO.Results;

/// <summary>The members that say how a registry record was read.</summary>
internal static class RecordJson
{
    public static void Write(Utf8JsonWriter json, Record record)
    {
        json.WriteString("trial", record.Id);
        json.WriteString("title", record.Title);
        json.WriteBoolean("used", record.Problem is null);
        json.WriteString("reason", record.Problem);
        json.Objects("groups", record.Groups, each =>
        {
            json.WriteString("title", each.Group.Title.Text);
            json.Number("n", each.Patients);
            json.WriteString("arm", each.Group.Arm);
                json.Message("reason", each.Group.Arm is null ? each.Group.Reason : null);
        });
        json.Objects("arms", record.Arms, arm =>
        {
            json.WriteString("arm", arm.Name);
            json.Number("n", arm.Patients);
            json.Number("z", arm.Leavers);
        });
        json.WriteString("zSource", record.LeaversSource);
        json.WriteString("timeFrame", record.TimeFrame);
        json.Number("weeks", record.FollowUp.Weeks);
        json.Number("threshold", record.Threshold);
        json.WriteString("description", record.Description);
        json.Strings("doubts", record.Doubts.Select(doubt => doubt.Text));
    }
}
