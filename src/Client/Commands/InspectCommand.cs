using System.CommandLine;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Client.Commands;

/// <summary>Shows a frame as <c>run</c> would read it.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A frame: MAT, NetCDF-4, PNG, TIFF or JPEG." };
        return new Verb("inspect", "Show what a frame's file holds, and anything doubtful in it.", "icepipe inspect Data_20120330_04_001.mat") { file }.Does(invocation =>
        {
            var path = invocation.Get(file);
            var summary = FrameSummary.Of(FrameReader.ReadFile(path), FrameName.Parse(Path.GetFullPath(path)));
            return invocation.Answer(summary, Lines(summary));
        });
    }

    private static IEnumerable<string> Lines(FrameSummary frame)
    {
        (string Name, string? Value)[] facts =
        [
            ("frame", frame.Frame + (frame.Simulated ? " (simulated)" : "")),
            ("season", frame.Season),
            ("radar", frame.Radar),
            ("product", frame.Product),
            ("format", frame.Format + (frame.ElevationCorrected ? ", compressed FMCW" : "")),
            ("size", $"{Words.Count(frame.Traces, "trace")} of {Words.Count(frame.Bins, "bin")}"),
            ("bins", frame.SampleIntervalNs is { } interval ? $"{interval:G5} ns apart" : "no time axis"),
            ("length", frame.LengthKm is { } length ? $"{length:F2} km" : "no navigation"),
            ("start", frame.StartUtc is { } start ? $"{start:yyyy-MM-dd HH:mm:ss} UTC" : null),
            ("position", frame.StartLatitude is { } latitude ? $"{latitude:F4}, {frame.StartLongitude:F4} (latitude, longitude) at the start" : null),
            ("surface", frame.HasSurface ? "given in the file" : "not given in the file"),
            .. frame.Warnings.Select(warning => ("warning", (string?)warning)),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => $"{fact.Name,-9} {fact.Value}");
    }
}
