namespace IcePipeline.Simulation.Sounder;

/// <summary>
/// One stretch of ice sheet under a depth sounder. Lengths are in cells, of which a record is <see cref="Depth"/> deep, so
/// that a scene can be drawn at any size. Powers are in dB over the deep noise floor.
/// </summary>
internal sealed record SounderScene(ulong Seed, Terrain Terrain, SurfaceEcho Surface, Layering Layers, BedEcho? Bed, Clutter Clutter, Receiver Receiver)
{
    public const double Depth = 200;

    /// <summary>Null for a data file, which holds power.</summary>
    public PictureStyle? Picture { get; init; }
}

/// <summary>The fall of an echo after its peak: quick at first, and then steady.</summary>
internal readonly record struct Tail(float DbPerDecade, float KneeCells, float DbPerCell)
{
    public float Loss(float cells) => DbPerDecade * MathF.Log10(1 + cells / KneeCells) + DbPerCell * cells;
}

/// <param name="MultipleLossDb">How much weaker the echo is that has bounced off the aircraft and come back again.</param>
/// <param name="ShoulderCells">How far the pulse's sidelobes reach above the surface.</param>
internal sealed record SurfaceEcho(double PeakDb, Wander Change, Tail Tail, double MultipleLossDb, Tail MultipleTail, double ShoulderCells, Wander ShoulderChange);

/// <param name="Share">The part of the ice column that is layered. The echo-free zone lies under it.</param>
/// <param name="EndDbPerCell">How quickly the layers fade into that zone.</param>
/// <param name="SpacingCells">The distance between reflectors.</param>
internal sealed record Layering(double TopDb, double BottomDb, double Share, Wander ShareChange, double SpacingCells, double ContrastDb, Wander Fading, double EndDbPerCell);

/// <param name="ContrastDb">How far the bed stands above whatever else is heard at its depth.</param>
/// <param name="Gaps">The bed fades out where this exceeds one.</param>
/// <param name="Scatter">The blotches of the echoes from beside the track, which follow the bed's own.</param>
/// <param name="SidelobeCells">The length of the streaked band under a strong bed; 0 for none.</param>
/// <param name="RepeatCells">How far under the bed its second return lies; null where it has crossed the ice again.</param>
internal sealed record BedEcho(
    double ContrastDb, Wander Change, Wander Flicker, Wander Gaps, Tail Tail, Wander TailChange, Mottle Scatter, Wander SideRidge,
    double SidelobeCells, double SidelobeLossDb, double RepeatLossDb, double? RepeatCells);

/// <param name="Haze">Broad changes in the surface's tail.</param>
/// <param name="Patches">Where <paramref name="Grain"/> shows: crevasses and valley walls, heard from the side.</param>
/// <param name="DiffractorsPerCell">Points on the bed that draw hyperbolas.</param>
internal sealed record Clutter(Mottle Haze, Mottle Patches, Mottle Grain, Wander Streaks, double DiffractorsPerCell, double Curvature);

/// <param name="PulseCells">The sigma of the compressed pulse.</param>
/// <param name="Looks">Pulses averaged in a cell.</param>
/// <param name="ShallowNoiseDb">The noise of the low-gain waveform, which is used above <paramref name="SwitchCell"/>.</param>
/// <param name="GainStepDb">The mismatch of the two waveforms' gains.</param>
/// <param name="RampDb">Gain that grows down the record, to even out the picture.</param>
/// <param name="TransmitDb">The transmitted pulse, heard at the top of the record.</param>
/// <param name="RollOffCells">The end of the record, where a part of the pulse is missing.</param>
/// <param name="Blank">How much of the record's ends is missing once it is levelled; null for none.</param>
/// <param name="RecordSeconds">The two-way time that the record spans.</param>
internal sealed record Receiver(
    double PulseCells, double Looks, double ShallowNoiseDb, double SwitchCell, double SwitchWidth, double GainStepDb, double RampDb, double TransmitDb, double TransmitCells,
    double StripesDb, double RollOffCells, Wander NoiseChange, double InterferenceShare, Wander? Blank, double RecordSeconds);
