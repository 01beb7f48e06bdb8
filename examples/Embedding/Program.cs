using BdHost.Blocks.Core;
using BdHost.Blocks.Systems;
using BdHost.Kernel;
using Embedding;

var catalog = new Catalog(new CorePlugin(), new SystemsPlugin());
Building.FirstRun();
Building.Equations(catalog);
Building.Script(catalog);
Building.ModelFile(catalog);
Building.Mistakes(catalog);

Model tank = Running.Tank(catalog);
Running.Step(tank);
Running.Branch(tank);
Running.Cancel(tank);
Running.Stream(tank);
Running.Share(tank);

Studies.Grid(tank);
Studies.MonteCarlo(tank);
Studies.InParts(tank);
Studies.Linearize(catalog);
Fitting.HalfLife(catalog);
Hosted.FromFolder();
Hosted.Run();
Console.WriteLine("Every example gave the expected result.");
