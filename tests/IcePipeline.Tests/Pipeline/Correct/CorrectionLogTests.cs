using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Pipeline.Correct;

public sealed class CorrectionLogTests : IDisposable
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly TempFolder folder = new();

    [Fact]
    public void Writers_that_share_a_log_lose_nothing()
    {
        Parallel.For(0, 40, trace => Open().Add([Crust(trace)], "console", Now));

        Assert.Equal(Enumerable.Range(0, 40), Open().Active().Select(kept => kept.Correction.Points[0].Trace).Order());
    }

    [Fact]
    public void Undo_and_redo_follow_the_order_of_writing_whatever_the_clocks_say()
    {
        var log = Open();
        log.Add([Crust(1), Crust(2)], "console", Now);
        var both = CorrectionLog.VersionOf(log.Active());

        log.Undo([Crust(2).Id()], "console", Now.AddHours(-1));
        Assert.Equal([Crust(1).Id()], log.Active().Select(kept => kept.Id));

        log.Add([Crust(2)], "console", Now.AddHours(-2));
        Assert.Equal((both, 3), (CorrectionLog.VersionOf(log.Active()), log.Entries().Count()));
    }

    [Theory]
    [InlineData("{\"format_version\":1,\"time\"", "cannot be read")]
    [InlineData("{\"format_version\":1,\"time\":\"2026-01-01\",\"source\":\"\",\"added\":[{\"action\":\"year\",\"points\":[]}],\"undone\":[]}", "takes a year")]
    [InlineData("{\"format_version\":2}", "newer")]
    public void A_damaged_or_newer_entry_is_named_and_never_passed_over(string text, string cause)
    {
        Directory.CreateDirectory(folder["out/corrections"]);
        File.WriteAllText(folder["out/corrections/000001-a.json"], text);

        var fault = Assert.ThrowsAny<Exception>(() => Open().Active());

        Assert.All([cause, "000001-a.json"], part => Assert.Contains(part, fault.Message));
    }

    [Fact]
    public void A_malformed_correction_is_refused_and_nothing_is_written()
    {
        Assert.Throws<UnusableInputException>(() => Open().Add([Crust(1), new Correction(CorrectionAction.Line, [new("a", 9, 1), new("a", 2, 1)])], "console", Now));

        Assert.Empty(Open().Entries());
    }

    public void Dispose() => folder.Dispose();

    private static Correction Crust(int trace) => new(CorrectionAction.Crust, [new RadarPoint("20120330_04_001", trace, 100)]);

    private CorrectionLog Open() => new(Locations.OpenTree(folder["out"]));
}
