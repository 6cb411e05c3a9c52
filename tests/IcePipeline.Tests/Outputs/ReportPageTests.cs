using System.Text;
using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Outputs.About;
using IcePipeline.Outputs.Report;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Outputs;

public sealed class ReportPageTests
{
    private const string Markup = "\"><script>x</script>";

    private static readonly TransectSummary Summary = new Flight().Frames(1).Assemble()[0].Summarise();

    private static readonly CampaignReport Report = new()
    {
        Campaign = "campaign",
        Frames = new FrameCounts(2, 1, 0, 1),
        Transects = [Summary],
        Quarantined = [new ReportedFile("empty.mat", "the file is empty")],
        Model = new ReportedModel("classical", "digest", "a ridge filter", TrainedOnSimulatedOnly: false),
        Plan = JsonSerializer.SerializeToElement(new { threshold = 0.4 }),
        ProgramVersion = "1.2.3",
    };

    [Fact]
    public void The_page_holds_its_pictures_and_names_quarantined_files_with_their_causes()
    {
        var page = Page(Report, _ => TransectFilesTests.File(new Flight().Frames(1).Assemble()[0], "echogram.png"));

        Assert.Contains("src=\"data:image/jpeg;base64,/9j/", page, StringComparison.Ordinal);
        Assert.Matches("empty.mat.*the file is empty", page);
        Assert.DoesNotMatch("https?:|Simulated data", page);
    }

    [Fact]
    public void Simulated_data_is_announced() =>
        Assert.Contains("Simulated data", Page(Report with { Transects = [Summary with { Simulated = true }] }, _ => null), StringComparison.Ordinal);

    [Fact]
    public void The_caution_about_simulated_training_stands_before_any_table()
    {
        var page = Page(Report with { Model = Report.Model with { TrainedOnSimulatedOnly = true } }, _ => null);

        Assert.Contains("trained on simulated echograms only", page[..page.IndexOf("<table", StringComparison.Ordinal)], StringComparison.Ordinal);
    }

    [Fact]
    public void A_sounder_leads_with_the_thickness_of_the_traces_that_have_a_bed()
    {
        TransectSummary Ice(double seen, double metres) => Summary with { Ice = new IceSummary(seen, 0, new ThicknessRange(metres, metres, metres), null) };

        var answer = Answer.Of(Report with { Transects = [Ice(1, 1000), Ice(0.25, 2000)] });

        Assert.Equal(("Mean ice thickness", "1,200", "m"), (answer.Subject, answer.Value, answer.Unit));
    }

    [Fact]
    public void Users_text_stays_text()
    {
        var transect = Summary with { Id = Markup, Segment = Markup, Warnings = [Markup] };
        var report = Report with
        {
            Campaign = Markup,
            Input = Markup,
            Transects = [transect, transect],
            Quarantined = [new ReportedFile(Markup, Markup)],
            Skipped = [new ReportedFile(Markup, Markup)],
            Warnings = [Markup],
            Model = new ReportedModel(Markup, Markup, Markup, TrainedOnSimulatedOnly: true),
            Plan = JsonSerializer.SerializeToElement(new { name = Markup }),
        };

        var page = Page(report, _ => [1, 2, 3]);

        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.Contains("&quot;&gt;&lt;script&gt;x", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_huge_campaign_reads_few_pictures_and_says_what_is_left_out()
    {
        var asked = 0;
        var page = Page(Report with { Transects = [.. Enumerable.Repeat(Summary, 50_000)], Quarantined = [.. Enumerable.Repeat(Report.Quarantined[0], 50_000)] }, _ => new byte[++asked]);

        Assert.Equal(8, asked);
        Assert.InRange(page.Length, 0, 1_000_000);
        Assert.Contains("48,000 more", page, StringComparison.Ordinal);
        Assert.Contains("49,500 more", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_campaign_with_no_transects_says_so() => Assert.Contains("no transects", Page(Report with { Transects = [] }, _ => null), StringComparison.Ordinal);

    private static string Page(CampaignReport report, Func<string, byte[]?> picture)
    {
        using var stream = new MemoryStream();
        ReportPage.Write(stream, report, new RunAccount("Snow layers", report.Input, report.Campaign, []), picture, []);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
