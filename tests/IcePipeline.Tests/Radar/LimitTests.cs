using IcePipeline.Radar;

namespace IcePipeline.Tests.Radar;

/// <summary>Small files that claim gigabytes. tests/fixtures/limits/write.py says what each claims.</summary>
public sealed class LimitTests
{
    private static readonly Dictionary<string, string> Causes = new()
    {
        ["wide.mat"] = "2 by 2,000,000, past the limit",
        ["hollow.mat"] = "damaged",
        ["nested.mat"] = "nesting",
        ["large.nc"] = "90,000 by 90,000, past the limit",
        ["unwritten.nc"] = "claims 16,000,000 values",
        ["overhang.nc"] = "the chunks of amplitude",
        ["inflating.nc"] = "decompresses to more than its 256 bytes",
        ["index.nc"] = "chunks claim more bytes than it has",
        ["heap.nc"] = "claims more bytes than the file has",
        ["large.png"] = "100,000 by 100,000, past the limit",
        ["hollow.png"] = "too short for the size it claims",
        ["hollow.tiff"] = "the size it claims does not fit",
        ["hollow.jpg"] = "too short for the size it claims",
    };

    public static TheoryData<string> Names => [.. Causes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_claim_is_refused_before_memory_is_taken_for_it(string name)
    {
        var (bytes, before) = (Bytes(name), GC.GetAllocatedBytesForCurrentThread());

        var refusal = Assert.Throws<UnusableInputException>(() => FrameReader.Read(name, bytes));

        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before <= 3 << 20 || Mutants.WasOnlyReserved(refusal));
        Assert.StartsWith($"{name}: ", refusal.Message);
        Assert.Contains(Causes[name], refusal.Message);
    }

    [Fact]
    public async Task With_a_heap_of_200_MB_a_run_refuses_each_for_its_own_cause_and_traces_the_good_frame()
    {
        using var bench = new Bench().WithFrames(1);
        Causes.Keys.ToList().ForEach(name => bench.Put($"{name}/{name}", Bytes(name)));
        using (var huge = File.Create(bench["in/huge.mat"]))
        {
            huge.SetLength(2_200_000_000);
        }

        using var process = new IcepipeProcess(bench.Run(), ("DOTNET_GCHeapHardLimit", $"{200_000_000:x}"));
        var run = await process.EndAsync();

        Assert.Equal((1, Causes.Count + 1), (Bench.Counts(run).Computed, Bench.Counts(run).Quarantined));
        Assert.All(Bench.Report(run).Quarantined, file => Assert.Contains(Causes.GetValueOrDefault(Path.GetFileName(file.File), "2 GB"), file.Cause));
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Repository.Fixture("limits", name));
}
