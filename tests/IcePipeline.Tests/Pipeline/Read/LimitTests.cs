using IcePipeline.Common;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Pipeline.Read;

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

    [Theory]
    [InlineData("hollow.tiff", 400_000)]
    [InlineData("hollow.jpg", 1_000_000)]
    [InlineData("hollow.mat", 0)]
    [InlineData("blank.png", 105_000)]
    public void A_file_that_is_long_enough_for_a_huge_blank_grid_is_refused_too(string name, int padding)
    {
        // 22,000 by 22,000, at one bit a pixel.
        byte[] header = [0, 0, 0x55, 0xf0, 0, 0, 0x55, 0xf0, 1, 0, 0, 0, 0];
        byte[] bytes = name == "blank.png" ? PngChunks.Join([new("IHDR", header), new("IDAT", new byte[padding])]) : [.. Bytes(name), .. new byte[padding]];

        Assert.Contains("limit of 64,000,000 samples", Assert.Throws<UnusableInputException>(() => FrameReader.Read(name, bytes)).Message);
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

        using (var video = File.Create(bench["in/flight.mp4"]))
        {
            video.Write("\0\0\0\u0018ftypmp42"u8);
            video.SetLength(1_900_000_000);
        }

        using var process = new IcepipeProcess(bench.Run(), ("DOTNET_GCHeapHardLimit", $"{200_000_000:x}"));
        var run = await process.EndAsync();

        Assert.Equal((1, Causes.Count + 1), (Bench.Counts(run).Computed, Bench.Counts(run).Quarantined));
        Assert.All(Bench.Report(run).Quarantined, file => Assert.Contains(Causes.GetValueOrDefault(Path.GetFileName(file.File), "2 GB"), file.Cause));
        Assert.Contains(Bench.Report(run).Skipped, file => file.File == "flight.mp4" && file.Cause.Contains("video", StringComparison.Ordinal));
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Repository.Fixture("limits", name));
}
