using IcePipeline.Benchmarks.Peer;
using IcePipeline.Client.Commands;

namespace IcePipeline.Benchmarks;

internal static class Benchmarks
{
    private static Task<int> Main(string[] args) => CommandLine.RunAsync(
        [
            CampaignBenchmark.Create(),
            ScaleBenchmark.Scale(),
            ScaleBenchmark.Silos(),
            GrowthBenchmark.Create(),
            DatasetBenchmark.Create(),
            Soak.Create(),
            ConsoleBenchmark.Create(),
            EditingBenchmark.Create(),
            TelemetryBenchmark.Create(),
            MonitoringCheck.Create(),
            Dating.DatingBenchmark.Create(),
            RealismBenchmark.Create(),
            PeerBenchmark.Create(),
            OurSide.Create(),
            SounderBenchmarks.Filters(),
            SounderBenchmarks.CannyEdges(),
            SideMapsBenchmark.Create(),
        ],
        args,
        Console.Out,
        Console.Error);
}
