using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Report;

namespace IcePipeline.Client.Campaigns;

internal static class CheckLines
{
    private const int MaxNotes = 3;

    public static IEnumerable<string> Of(CampaignReport report) => new[]
    {
        Line("Against field records of single years", report.Stakes?.Yearly, report.Stakes?.Simulated),
        Line("Against field records of longer periods", report.Stakes?.MultiYear, report.Stakes?.Simulated),
        Line("Where flights meet", report.Crossovers?.Overall, report.Crossovers?.Simulated),
    }.OfType<string>().Concat(report.Stakes?.Notes.Take(MaxNotes).Select(note => $"Field records: {note}") ?? []).Concat(ClimateModel(report.ClimateModel));

    private static IEnumerable<string> ClimateModel(ClimateModelCheck? check) => check is null ? [] :
    [
        $"{ClimateSection.Verdict(check)}{(check.Simulated ? " (simulated)" : "")}: bias {check.Bias:+0.000;-0.000;0.000}, RMSE {check.Rmse:F3} m w.e. a year.",
        .. ClimateSection.Cautions(check).Select(caution => $"  {caution}"),
    ];

    private static string? Line(string subject, Agreement? agreement, bool? simulated) => agreement is null ? null
        : $"{subject}{(simulated == true ? " (simulated)" : "")}: bias {agreement.Bias:+0.000;-0.000;0.000}, RMSE {agreement.Rmse:F3} m w.e. a year, over {Words.Count((int)agreement.Pairs, "pair")}.";
}
