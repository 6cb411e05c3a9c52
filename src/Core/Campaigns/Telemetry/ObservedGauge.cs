using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace IcePipeline.Campaigns.Telemetry;

/// <summary>
/// A gauge that asks whoever holds the figure at the moment. A grain that moves to another silo so leaves no last value behind,
/// which would count twice or keep an alert firing.
/// </summary>
internal sealed class ObservedGauge
{
    private readonly ConcurrentDictionary<Watcher, bool> watchers = [];

    /// <param name="combine">Makes one value of the watchers'. With none the gauge reads 0.</param>
    public ObservedGauge(Meter meter, string name, string unit, string description, Func<double, double, double> combine) =>
        meter.CreateObservableGauge(name, () => watchers.Keys.Select(watcher => watcher.Read()).Aggregate(0.0, combine), unit, description);

    /// <param name="read">Called on any thread, until the result is disposed of.</param>
    public IDisposable Watch(Func<double> read)
    {
        var watcher = new Watcher(this, read);
        watchers[watcher] = true;
        return watcher;
    }

    private sealed class Watcher(ObservedGauge gauge, Func<double> read) : IDisposable
    {
        public double Read() => read();

        public void Dispose() => gauge.watchers.TryRemove(this, out _);
    }
}
