declare module "virtual:europe" {
  const topology: string;
  export default topology;
}
