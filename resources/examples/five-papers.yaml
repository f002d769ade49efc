# bankwise run resources/examples/five-papers.yaml
name: Five papers on three networks
workloads: [mobilenet, resnet18, squeezenet]
schemes: [romanet, dasc, deepopt, rolling, autoopt]
