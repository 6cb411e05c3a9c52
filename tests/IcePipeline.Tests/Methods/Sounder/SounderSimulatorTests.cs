using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation.Sounder;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class SounderSimulatorTests
{
    [Fact]
    public void Overlapping_frames_hold_the_same_traces()
    {
        var flight = new SounderFlight(RandomSounderScenes.Draw(3, asPicture: false), new Recording(), bins: 200, cellsPerTrace: 1);

        Assert.Equal(flight.Frame(0, 30).Echogram.Samples.Row(25).ToArray(), flight.Frame(20, 30).Echogram.Samples.Row(5).ToArray(), (one, other) => one.Equals(other) || Math.Abs(one - other) < 1e-3);
    }

    [Fact]
    public void Labels_are_in_order_and_lie_on_echoes_and_some_beds_have_gaps()
    {
        var (beds, onEchoes, gaps) = (0, 0, 0);
        for (var seed = 0UL; seed < 30; seed++)
        {
            var (frame, labels) = new SounderFlight(RandomSounderScenes.Draw(seed, asPicture: false), new Recording(), bins: 200, cellsPerTrace: 3).Frame(0, 60);
            for (var trace = 0; trace < 60; trace++)
            {
                float[] bins = [.. labels.Layers.Select(curve => curve[trace]).Where(float.IsFinite)];
                float Rise(float bin) => frame.Samples[trace, (int)MathF.Round(bin)] - frame.Samples[trace, Math.Max(0, (int)bin - 3)];
                Assert.Equal(bins.Order(), bins);
                Assert.False(Rise(bins[0]) < 3);
                (beds, onEchoes, gaps) = bins.Length == 4 ? (beds + 1, onEchoes + (Rise(bins[2]) > 0 ? 1 : 0), gaps) : (beds, onEchoes, gaps + 1);
            }
        }

        Assert.InRange(onEchoes, 0.95 * beds, beds);
        Assert.InRange(gaps, 0.03 * beds, 0.4 * beds);
    }

    [Fact]
    public void The_multiple_arrives_at_twice_the_surfaces_time()
    {
        var drawn = RandomSounderScenes.Draw(1, asPicture: false, IceSetting.Interior);
        var scene = drawn with { Bed = null, Surface = drawn.Surface with { MultipleLossDb = -15 }, Receiver = drawn.Receiver with { GainStepDb = 0, TransmitDb = -200, Blank = null } };
        var (frame, labels) = new SounderFlight(scene, new Recording(), bins: 400, cellsPerTrace: 1).Frame(0, 1);

        var loudest = Array.IndexOf(frame.Samples.Values, frame.Samples.Values.Max());

        Assert.Equal(frame.Time!.BinAt(0, 2 * frame.Time.TwoWayTimeSeconds(0, labels.Layers[0][0])), loudest, 1.5);
    }
}
