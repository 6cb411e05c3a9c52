using IcePipeline.Common;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>
/// The pictures that wait for a device. When the turn of one comes, all others for the same model go with it, so batches grow
/// only while the device is the slowest step, and no picture waits for a batch to fill.
/// </summary>
internal sealed class WaitingPictures
{
    private readonly List<Entry> waiting = [];

    public Entry Add(string modelDigest, Raster picture)
    {
        var entry = new Entry(this, modelDigest, picture);
        lock (waiting)
        {
            waiting.Add(entry);
        }

        return entry;
    }

    /// <summary>The entry and all that wait for the same model; none if it has been in a batch already.</summary>
    public List<Entry> TakeBatchOf(Entry entry)
    {
        lock (waiting)
        {
            var batch = waiting.Contains(entry) ? waiting.FindAll(other => other.ModelDigest == entry.ModelDigest) : [];
            waiting.RemoveAll(batch.Contains);
            return batch;
        }
    }

    /// <summary>Disposing of it ends its wait.</summary>
    internal sealed class Entry(WaitingPictures owner, string modelDigest, Raster picture) : IDisposable
    {
        public string ModelDigest => modelDigest;

        public Raster Picture => picture;

        /// <summary>Set on the device's thread, if its batch succeeded.</summary>
        public Raster? LogOdds { get; set; }

        public void Dispose()
        {
            lock (owner.waiting)
            {
                owner.waiting.Remove(this);
            }
        }
    }
}
